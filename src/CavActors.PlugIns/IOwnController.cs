using CavActors.Core.Control;
using CavActors.Core.Scenarios;

namespace CavActors.PlugIns;

/// <summary>A user's controller: an assembly, or a program.</summary>
internal interface IOwnController : IDisposable
{
    string Name { get; }

    string Sha256 { get; }

    /// <summary>Also finds out, before anything is stored, whether the controller can be made with these settings.</summary>
    PlugInStamp Stamp(SiteSettings site);

    ISignalController Create(ControlledSite site);
}
