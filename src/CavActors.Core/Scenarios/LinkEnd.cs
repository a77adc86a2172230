namespace CavActors.Core.Scenarios;

/// <summary>What the links at a site need to know of it, worked out once for all of them.</summary>
internal sealed class LinkEnd
{
    public LinkEnd(int group, SiteSettings settings)
    {
        Group = group;
        Settings = settings;
        Layout = Layout.Of(settings);
        Counted = Flows.OfVehicles(settings.Demand with { Arrivals = null, Platoons = [] }, Layout);
    }

    public int Group { get; }

    public SiteSettings Settings { get; }

    public Layout Layout { get; }

    /// <summary>Its mean flows, even where it lists its arrivals.</summary>
    public Flows Counted { get; }
}
