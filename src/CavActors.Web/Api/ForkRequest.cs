using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Formats.Scenarios;

namespace CavActors.Web.Api;

/// <summary>A wish for a run that equals a stored one up to some time, whether from the command line or over HTTP.</summary>
internal sealed record ForkRequest(RunId Parent, double AtS, IReadOnlyList<string> Overrides, string? SiteId)
{
    /// <summary>The part of the parent that the fork starts from.</summary>
    public RunDefinition ReadParent(Store store, CancellationToken cancel)
    {
        var state = JournalReader.ReadRun(store, Parent);
        state.Definition.RequireKnownModel(Parent, "forked");
        var storedS = SiteJournal.Find(store, Parent, state, SiteId, cancel)
            .Select(site => site.Model.Clock.Seconds(Math.Max(0, site.LastTick())));
        if (storedS.All(lastS => lastS <= AtS))
        {
            throw new BadInputException($"--at {AtS} is too late: run {Parent} is stored up to {storedS.Max()} s.");
        }

        if (SiteId is null)
        {
            return state.Definition;
        }

        // A linked site cannot run alone, so its neighbours stay, under the control that they had.
        var linked = SiteJournal.Find(store, Parent, state, SiteId, cancel).FirstOrDefault(site => site.Site.IsLinked);
        if (linked?.Site.Settings.Copies > 1)
        {
            throw new BadInputException($"Site {SiteId} is one of several copies of a network, which cannot differ. Leave out --site.");
        }

        return linked is null ? state.Definition.Only(SiteId) : state.Definition;
    }

    /// <summary>A group under the control that is asked for.</summary>
    public SiteGroup Changed(SiteGroup group) =>
        new(group.Id, ControlChange.Apply(group.Settings with { Control = group.ControlAfter(AtS) }, Overrides));

    /// <param name="parent">From <see cref="ReadParent"/>.</param>
    /// <param name="install">Puts a user's controller in charge of a changed group.</param>
    public RunDefinition Define(RunDefinition parent, Func<SiteGroup, SiteGroup> install)
    {
        SiteGroup Forked(SiteGroup group)
        {
            if (SiteId is not null && group.Id != SiteId)
            {
                return group;
            }

            var changed = install(Changed(group));
            return group.ForkAt(AtS, changed.Settings.Control, changed.PlugIn);
        }

        return parent.With(Forked, new ForkOrigin(Parent.Name, AtS));
    }
}
