using CavActors.Core.Events;
using CavActors.Core.History;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Tests.Support;

/// <summary>
/// Runs a linked scenario without actors. Without a seed its sites go tick by tick in lockstep, and use none of the protocol.
/// With one they talk through <see cref="Neighbours"/>, in random order and over a post that loses, repeats and reorders.
/// </summary>
internal sealed class DirectNetwork
{
    private const double LostShare = 0.05;
    private const int MostInPost = 100_000;
    private const double RepeatedShare = 0.05;

    public DirectNetwork(Scenario scenario, int? postSeed = null)
    {
        var network = new Network(scenario);
        Sites = [.. scenario.Groups.Select((group, index) => new Member(group.Copy(1, scenario.Seed) with { Place = new(network, index, 1) }))];
        if (postSeed is { } seed)
        {
            RunByPost(new Random(seed), stores: seed % 2 == 0);
        }
        else
        {
            RunInLockstep();
        }
    }

    public Member[] Sites { get; }

    public Digest Digest => Digest.Combine(Sites.Select(site => site.Intersection.Ledger.Digest));

    public Totals Totals
    {
        get
        {
            var sum = new Totals();
            Array.ForEach(Sites, site => sum.Add(site.Intersection.Ledger.Tally.Totals.CountOccupants(site.Site.Settings)));
            return sum;
        }
    }

    public Summary Summary => Summary.Of(Totals);

    public Member this[string id] => Sites.Single(site => site.Site.Id == id);

    private void RunInLockstep()
    {
        foreach (var site in Sites)
        {
            site.Intersection.Sent = departure =>
            {
                var (group, delivery) = site.Model.Links.Deliver(departure);
                Sites[group].Intersection.Inbox.Add(delivery);
            };
        }

        for (var tick = 0L; !Sites[0].Intersection.HasEnded; tick++)
        {
            Array.ForEach(Sites, site => site.Simulation.RunUntil(tick));
        }
    }

    /// <param name="stores">Otherwise nobody forgets anything, and a late question is answered from the very start.</param>
    private void RunByPost(Random random, bool stores)
    {
        List<(int To, LinkNews News)> post = [];
        var neighbours = Array.ConvertAll(Sites, site => new Neighbours(site.Model.Links, site.Intersection, [], -1, (to, news) => post.Add((to, news))));
        Array.ForEach(neighbours, each => each.Announce());
        while (Sites.Any(site => !site.Intersection.HasEnded))
        {
            if (post.Count == 0)
            {
                Array.ForEach(neighbours, each => each.AskAgain());
            }

            Assert.True(post.Count < MostInPost, "Questions and answers are multiplying.");
            var place = random.Next(post.Count);
            var (to, news) = post[place];
            if (random.NextDouble() >= RepeatedShare)
            {
                post.RemoveAt(place);
            }

            if (random.NextDouble() >= LostShare)
            {
                neighbours[to].Take(news);
                Sites[to].Simulation.RunUntil(neighbours[to].Limit(long.MaxValue));
                neighbours[to].StoredTick = stores ? Sites[to].Intersection.Tick : -1;
                neighbours[to].Announce();
            }
        }
    }

    internal sealed class Member : SiteRecord
    {
        private byte[] events;

        public Member(Site site)
            : base(site, "") => Simulation = new DirectSimulation(Model);

        public DirectSimulation Simulation { get; }

        public Intersection Intersection => Simulation.Intersection;

        public override SiteFigures Figures() => SiteFigures.Of(Intersection.Ledger.Tally.Totals);

        public override long LastTick() => Intersection.Tick;

        public override IEnumerable<byte[]> Batches(long afterTick = -1) => [events ??= Intersection.TakeEvents()];
    }
}
