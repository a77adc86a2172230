using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Totals;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Records;

/// <summary>Joins the records of one site into its bins.</summary>
internal sealed class SiteRecords
{
    // In a table that lists only what was seen, a quarter of an hour without a row is still a gap.
    private const int ShortestGapMin = 15;

    private const double LargestShareOfParts = 0.1;

    // With more of a day's intervals in doubt, its peak hour could be anywhere.
    private const double LargestShareOfGaps = 0.25;

    private readonly List<CountRecord> records;
    private readonly bool keepsLeft;
    private readonly LegMap legs;
    private readonly bool addsRepeats;
    private readonly Findings findings;
    private readonly HashSet<Interval> gaps = [];
    private readonly List<(Interval Interval, Clash Clash)> clashes = [];
    private readonly List<(Bin Bin, Compass Side, double Count)> approachTotals = [];
    private readonly SiteTotals totals;
    private string? gapCause;

    public SiteRecords(List<CountRecord> records, TableHints hints)
    {
        this.records = records;
        keepsLeft = hints.KeepsLeft == true;
        addsRepeats = hints.AddsRepeats;
        findings = new(hints.TrustsCounts);
        totals = new(findings);
        var used = records.Where(record => record.Count > 0 && !record.Flow.IsCrossing).Select(record => record.Flow).Distinct().ToList();
        legs = new(used.Select(flow => flow.From).Concat(used.Select(flow => flow.To).OfType<Compass>()));
    }

    private enum Kind
    {
        Turn,
        Approach,
        Crosswalk,
    }

    public bool HasUTurns { get; private set; }

    /// <param name="site">Without its counts.</param>
    /// <param name="intervals">Of its records.</param>
    /// <param name="missing">Its cells that say that a count was not made.</param>
    /// <param name="wanted">The date that the user chose.</param>
    public CountedSite Join(CountedSite site, Intervals intervals, IEnumerable<CountRecord> missing, DateOnly? wanted)
    {
        var timed = ByInterval(intervals);
        ClassTotals.Remove(timed, findings);
        FindGaps(missing, intervals);
        var kept = Overlaps.Remove(timed, findings);
        HourTotals.Check(timed, kept, totals);
        var areParts = !addsRepeats && AreRepeatsParts(timed);
        findings.WarnIf(areParts, "a few rows repeat a minute and a movement, as a camera's late sightings do, and are added up");
        var tally = new Tally(addsRepeats || areParts);
        var bins = kept.Except(gaps).OrderBy(interval => interval.IsSecondPass)
            .Select(interval => BinOf(interval, timed[interval], tally))
            .OfType<Bin>()
            .ToList();
        AssumedTurns.ShareOut(approachTotals, legs);
        AddZeros(bins);
        totals.Report();
        WarnOfUnknownClasses(timed);
        findings.WarnIf(intervals.IsLengthGuessed, "the file does not show how long a row lasts, so each is taken as an hour");
        findings.NoteIf(kept.Exists(interval => interval.IsSecondPass),
            "of the hour that the clock shows twice, the second pass adds only to the day's total");
        var isAssumed = approachTotals.Exists(total => total.Count > 0);
        findings.WarnIf(isAssumed, "its approaches were counted without turns, so the turns are assumed");
        site = site with
        {
            Bins = bins,
            KeepsLeft = keepsLeft,
            Assumed = isAssumed ? [Assumption.Turns] : [],
            Fault = findings.Fault,
            GapCause = gapCause,
            Warnings = findings.Warnings,
            Notes = findings.Notes,
        };
        return clashes.Count == 0 ? site : WithClashes(site, kept, wanted);
    }

    private CountedSite WithClashes(CountedSite site, List<Interval> kept, DateOnly? wanted)
    {
        var date = wanted ?? kept.Max(interval => interval.Date);
        var onDate = clashes.FindAll(each => each.Interval.Date == date);
        var report = new Clashes(onDate.Count > 0 ? onDate : clashes);
        var isMerged = report.HaveCause && (onDate.Count > 0 || clashes[0].Clash.First.Site.Id is "");
        var isFatal = isMerged || onDate.Count > LargestShareOfGaps * kept.Count(interval => interval.Date == date)
            || clashes.Exists(each => each.Interval.StartMin is null);
        if (isFatal)
        {
            return site with { Fault = report.AsFault(), Bins = [] };
        }

        return site with { GapCause = report.AsNote(), Warnings = [report.AsNote(), .. site.Warnings] };
    }

    // A movement that never has a count does not exist, and makes no gap.
    private void FindGaps(IEnumerable<CountRecord> missing, Intervals intervals)
    {
        HashSet<Flow>? counted = null;
        foreach (var (occasion, flow, _) in missing.Where(record => record.Flow.Class.User != RoadUser.Other))
        {
            counted ??= [.. records.Where(record => record.Count > 0).Select(record => record.Flow)];
            if (counted.Contains(flow) && intervals.Of(occasion) is { StartMin: { } startMin } interval && gaps.Add(interval))
            {
                gapCause ??= $"line {occasion.Line} has no count for {Bin.Clock(startMin)}, so such times are gaps";
                findings.Warn(gapCause);
            }
        }
    }

    private void WarnOfUnknownClasses(Dictionary<Interval, List<CountRecord>> timed)
    {
        var names = timed.Values.SelectMany(counts => counts)
            .Where(record => record is { Count: > 0, Flow.Class: { User: RoadUser.Light, UnknownName: not null } })
            .Select(record => record.Flow.Class.UnknownName!);
        foreach (var name in names.Distinct().Take(Spelling.MostNamed))
        {
            findings.Warn($"the class {Spelling.Quote(name)} is not known, and is added to the light vehicles; "
                + $"{TableHints.Option("means", $"{Tables.Header.OneLine(name)}=truck")} or =ignore says otherwise");
        }
    }

    // A camera that lists its sightings by the minute now and then lists a movement twice. A second site would repeat most rows.
    private bool AreRepeatsParts(Dictionary<Interval, List<CountRecord>> timed)
    {
        if (!records.TrueForAll(record => record.Occasion.Source.OmitsZeros) || timed.Keys.Any(interval => interval.LengthMin > 1))
        {
            return false;
        }

        var repeats = timed.SelectMany(each => each.Value.GroupBy(record => record.Flow)
            .Where(same => same.Count() > 1)
            .Select(same => (each.Key, First: same.First(), Last: same.Last())))
            .ToList();
        return repeats.Exists(repeat => repeat.First.Count != repeat.Last.Count)
            && repeats.Count < LargestShareOfParts * records.Count
            && !new Clashes([.. repeats.Select(repeat => (repeat.Key, new Clash(repeat.First.Occasion, repeat.Last.Occasion)))]).HaveCause;
    }

    private Dictionary<Interval, List<CountRecord>> ByInterval(Intervals intervals)
    {
        Dictionary<Interval, List<CountRecord>> timed = [];
        Occasion? last = null;
        List<CountRecord> same = [];
        var lengthMin = Bin.HourMin;
        var hasRates = false;
        foreach (var record in records)
        {
            if (!ReferenceEquals(record.Occasion, last))
            {
                last = record.Occasion;
                var interval = intervals.Of(last);
                timed.TryAdd(interval, []);
                same = timed[interval];
                lengthMin = interval.LengthMin;
            }

            var isScaled = record.Flow.IsHourlyRate && lengthMin != Bin.HourMin;
            hasRates |= isScaled;
            same.Add(isScaled ? record with { Count = record.Count * lengthMin / Bin.HourMin } : record);
        }

        var titles = timed.Where(each => each.Key.LengthMin != Bin.HourMin).Select(each => each.Value[0].Occasion.Source.Context.Title);
        findings.WarnIf(!hasRates && titles.OfType<string>().Distinct().Any(Columns.ColumnRoles.IsHourlyRate),
            "its title speaks of vehicles an hour, but its rows are summed as counts; if they are rates, add veh/h to their headings");
        findings.WarnIf(hasRates, "its figures are headed as vehicles an hour, so they are averaged and not summed; "
            + "--column count=NAME says that a column holds counts");
        return timed;
    }

    private Bin? BinOf(Interval interval, List<CountRecord> counts, Tally tally)
    {
        var bin = new Bin(interval.Date, interval.StartMin, interval.LengthMin);
        var hasCars = counts.Exists(record => record.Flow.Class.HasCars);
        var turning = counts.Where(record => record.Flow is { IsTurning: true, Class.User: not RoadUser.Other })
            .Select(record => record.Flow.From)
            .ToHashSet();
        List<(Bin, Compass, double)> approaches = [];
        Dictionary<Compass, TurnsOfApproach> turns = [];

        // Turns come first, so that the figures of a whole approach can be held against them.
        foreach (var movement in counts.GroupBy(record => MovementOf(record.Flow)).OrderBy(movement => movement.Key.Kind == Kind.Approach))
        {
            var (kind, side, turn) = movement.Key;
            if (!tally.Add(movement, hasCars))
            {
                continue;
            }

            if (kind == Kind.Approach && turning.Contains(side))
            {
                bin.HeavyVehicles += totals.CheckApproach([.. movement], tally, turns.GetValueOrDefault(side));
                continue;
            }

            if (tally.Clash is { } clash)
            {
                clashes.Add((interval, clash));
                return null;
            }

            totals.CheckClasses(tally);
            bin.HeavyVehicles += tally.Heavy;
            if (kind == Kind.Approach)
            {
                approaches.Add((bin, side, tally.Count));
                continue;
            }

            // A U-turn crosses opposing traffic as the far turn does.
            var farTurn = keepsLeft ? Turn.Right : Turn.Left;
            bin.Add(new(side, kind == Kind.Turn ? turn ?? farTurn : null), tally.Count);
            bin.UTurns += kind == Kind.Turn && turn is null ? tally.Count : 0;
            turns[side] = turns.GetValueOrDefault(side).With(tally, isCrossing: kind == Kind.Crosswalk, isUTurn: turn is null);
        }

        HasUTurns |= bin.UTurns > 0;
        approachTotals.AddRange(approaches);
        return bin;
    }

    // The turn is null for a U-turn.
    private (Kind Kind, Compass Side, Turn? Turn) MovementOf(Flow flow)
    {
        if (flow.To is { } to)
        {
            // On the model's four legs, a skewed street runs straight on.
            var onLegs = Sides.TurnBetween(Sides.Of(legs[flow.From]), Sides.Of(legs[to]));
            return (Kind.Turn, flow.From, onLegs ?? Sides.TurnBetween(flow.From, to));
        }

        if (flow.Turn is not null)
        {
            return (Kind.Turn, flow.From, flow.IsUTurn ? null : flow.Turn);
        }

        return (flow.IsCrossing ? Kind.Crosswalk : Kind.Approach, flow.From, null);
    }

    // A long table without zeros leaves out every movement that was not seen, and so every minute in which nobody came.
    private void AddZeros(List<Bin> bins)
    {
        if (!records.Exists(record => record.Occasion.Source.OmitsZeros))
        {
            return;
        }

        var clashing = clashes.Select(each => each.Interval).Concat(gaps).Select(interval => interval.Minute).ToHashSet();
        var timed = bins.Where(bin => bin.Minute is not null).OrderBy(bin => bin.Minute).ToList();
        foreach (var (bin, next) in timed.Zip(timed.Skip(1)).Where(pair => pair.Second.Minute - pair.First.Minute <= ShortestGapMin))
        {
            for (var minute = bin.Minute!.Value + bin.LengthMin; minute + bin.LengthMin <= next.Minute; minute += bin.LengthMin)
            {
                var date = bin.Date is null ? (DateOnly?)null : DateOnly.FromDayNumber((int)(minute / Bin.DayMin));
                bins.AddRange(clashing.Contains(minute) ? [] : [new(date, (int)(minute % Bin.DayMin), bin.LengthMin)]);
            }
        }

        findings.WarnIf(bins.Count > timed.Count && timed.Count > 0,
            $"the table has no zeros, so holes of under {ShortestGapMin} minutes are read as no traffic");
        var movements = bins.SelectMany(bin => bin.Counts.Keys).Distinct().ToList();
        foreach (var bin in bins)
        {
            movements.ForEach(movement => bin.Add(movement, 0));
        }
    }
}
