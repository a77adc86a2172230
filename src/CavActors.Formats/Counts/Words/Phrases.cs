using System.Text.RegularExpressions;
using CavActors.Core.Scenarios;

namespace CavActors.Formats.Counts.Words;

/// <summary>The grammar of headings and labels: a side, a turn and a class in any order, or a way from one arm to another.</summary>
internal static partial class Phrases
{
    private const string Point = "(?<point>(north|south)(east|west)?|east|west|[ns][ew]?|[ew])";
    private const string Side = $"((?<leg>from|approach|leg|arm){Point}|(?<bound>direction|heading){Point}"
        + $"|{Point}((?<bound>bound|bnd|bd|b)(approach)?|(?<leg>approach|appr|app|leg|side|arm))?)";
    private const string Turns = "(turns?)?(?<turn>(hard|bear|slight|sharp|hd|br)?(left|right|lt|rt)|lft|rgt|through|thru|thr"
        + "|straight(on|ahead)?|ahead|rtor|right(turns?)?onred|th|utr?n?|[ltru])(turns?)?[0-9]?";

    private const string Cars = "(?<cars>passenger(cars?)?|cars?|autos?|automobiles?|lights?|pc|motori[sz]ed|unshifted)";
    private const string Small = "(?<small>light(goods|trucks?)|pickups?(trucks?)?|lgvs?|(work)?vans?|(motor|m)(cycle|bike)s?|mopeds?|mcl?"
        + "|taxis?|minibus(es)?)";
    private const string Heavy = "(?<heavy>singleunits?|articulated|heavy(goods)?|heavies|mediums?|semis?|rigids?|(large)?trucks?|lorry|lorries"
        + "|trailers?|(school)?bus(es|ses)?|coach(es)?|hgvs?|hvs?|ogv[12]?|psvs?)";
    private const string Bicycles = "(?<bicycles>(push)?bikes?|bicycles?|(pedal|p)?cycles?|cyclists?|e?scooters?|pcl)";
    private const string Walkers = "(?<walkers>pedestrians?|peds?|adults?|students?|stu?dt|(school)?(kids|children))";
    private const string Rest = "(?<other>others?|trams?|streetcars?)|(?<derived>pcus?|pce|percent)|(?<sum>totals?|tot|all|sum|combined)"
        + "|(?<crossing>crosswalks?|xwalks?|xings?|crossings?|c?cw)";
    private const string Padding = "and|vehicles?|veh(hr?)?|vph|motors?|onroad|in(?=cross)|on(?=cross)|class(es)?|volumes?|vol|counts?"
        + "|only|incl(uding)?";

    // The bound keeps a long word that is no phrase from being tried in every way. PCL and PCU come before PC and a turn.
    private const string Details = $"(?<detail>{Small}|{Bicycles}|{Rest}|{Cars}|{Heavy}|{Walkers}|{Padding}){{0,5}}";

    private const string ArmWord = "(arm|approach|leg)";
    private const string CompassEnd = "((north|south) ?(east|west)?|east|west|[ns][ew]?|[ew])( ?bound|b)?";

    /// <summary>Null where the text says nothing about counts.</summary>
    public static Meaning? Parse(string text)
    {
        if (text.Length is 0 or > Lexicon.LongestPhraseChars)
        {
            return null;
        }

        // The words as written come first: EL and ET are movements before they are Spanish and French.
        var words = Lexicon.English(text);
        return Way(Lexicon.English(Arrow().Replace(text, " to ")))
            ?? Whole(string.Join(' ', Lexicon.WordsOf(text)))
            ?? Whole(words)
            ?? Exit(words)
            ?? InText(text, words);
    }

    /// <summary>The class of a title such as "15-min. Heavy Vehicles", which must say nothing else.</summary>
    public static TrafficClass? ClassOfTitle(string title)
    {
        var words = TitlePadding().Replace(Lexicon.English(WhereCounted().Replace(title, "")), "").Trim();
        var named = Whole(words) is { IsOnlyClass: true } meaning ? meaning.Class : null;
        if (named is { User: RoadUser.Pedestrian or RoadUser.Other } && VehiclesAndMore().IsMatch(words))
        {
            return TrafficClass.All;
        }

        // PETRA lists the groups that a block adds up, under any names that the surveyor chose.
        if (named is null && PrintedGroups().Match(title) is { Success: true } printed)
        {
            var groups = printed.Groups["groups"].Value;
            if (groups.Contains(" - ", StringComparison.Ordinal))
            {
                return TrafficClass.All;
            }

            return HeavyAxles().IsMatch(groups) ? new(Text.Spelling.Fold(groups), RoadUser.Heavy) : TrafficClass.Unknown(groups);
        }

        return named;
    }

    /// <summary>The side of a street such as "High St (N)", "High St North" or "High St southbound".</summary>
    public static Compass? SideOfStreet(string street)
    {
        var last = LastPoint().Match(Lexicon.English(street));
        return Parse(street)?.From ?? (last.Success ? PointOf(last) : null);
    }

    /// <summary>Whether the text has a word such as "Street", so that a side in it is an approach and not a measure of one.</summary>
    public static bool NamesStreet(string text) => Street().IsMatch(Lexicon.English(text));

    private static Meaning? Whole(string words)
    {
        var match = Phrase().Match(words.Replace(" ", ""));

        // One letter run into a detail is an ordinary word, such as "wall", "rand" or the "inclu" of "Inclu. Total".
        var letters = match.Groups["point"].Length + match.Groups["bound"].Length + match.Groups["leg"].Length
            + match.Groups["turn"].Length;
        var isWord = letters == 1 && !(words.Contains(' ') && LoneLetter().IsMatch(words))
            && match.Groups["detail"].Success && !match.Groups["walkers"].Success;

        // Arm E is the fifth arm, not the east one.
        if (!match.Success || isWord || $"{words} ".StartsWith("arm e ", StringComparison.Ordinal))
        {
            return null;
        }

        var turn = match.Groups["turn"];
        var meaning = SideOf(match) with
        {
            Turn = turn.Success ? TurnOf(turn.Value) : null,
            IsUTurn = turn.Value.StartsWith('u'),
            IsCrossing = match.Groups["crossing"].Success,
            Class = ClassOf(match),
        };

        // Synchro writes NEL for the left turn of traffic that is bound northeast.
        if (meaning is { From: { } side, Wording: SideWording.Bare, Turn: not null } && side.IsDiagonal())
        {
            return meaning with { From = side.Opposite() };
        }

        return meaning == Meaning.None ? null : meaning;
    }

    private static Meaning? Way(string words)
    {
        if (CompassWay().Match(words) is { Success: true } compass && DetailsOf(compass) is { } details)
        {
            return Whole(compass.Groups["from"].Value)?.AsLeg().Or(Whole(compass.Groups["to"].Value)!.AsExit()).Or(details);
        }

        var arms = ArmWay().Match(words);
        var rest = arms.Groups["named"].Success ? DetailsOf(arms) ?? Meaning.None : DetailsOf(arms);
        return arms.Success && rest is not null
            ? rest with { From = null, FromArm = arms.Groups["from"].Value, ToArm = arms.Groups["to"].Value }
            : null;
    }

    private static Meaning? DetailsOf(Match way) => way.Groups["rest"].Success ? Whole(way.Groups["rest"].Value) : Meaning.None;

    // Such as "To north", "To Arm B" or "Left to High St".
    private static Meaning? Exit(string words)
    {
        var match = ExitPhrase().Match(words);
        if (!match.Success)
        {
            return null;
        }

        if (match.Groups["before"].Success)
        {
            return Whole(match.Groups["before"].Value) is { Turn: not null } turn ? turn : null;
        }

        var exit = match.Groups["exit"].Value;
        if (Whole(exit) is { From: not null, Turn: null } side)
        {
            return side.AsExit() with { Class = side.Class };
        }

        return ArmAlone().Match(exit) is { Success: true } arm ? new() { ToArm = arm.Groups["arm"].Value } : null;
    }

    private static Meaning? InText(string text, string words)
    {
        if (NumberedTurn().Match(words) is { Success: true } numbered)
        {
            return Whole(numbered.Groups["turn"].Value);
        }

        if (LegOfJunction().Match(text) is { Success: true } leg)
        {
            return Whole(leg.Groups["side"].Value.ToLowerInvariant())!.AsLeg() with { IsInText = true };
        }

        if (ArmExit().Match(words) is { Success: true } exit)
        {
            return new() { ToArm = exit.Groups["arm"].Value };
        }

        var street = Street().Match(words);
        if (street.Success && Whole(words[(street.Index + street.Length)..]) is { From: not null, Wording: not SideWording.Bare } after)
        {
            return after with { IsInText = true };
        }

        var bracketed = Bracketed().Match(text);

        // In "High St NB ramp, from north" the first side is a part of the street's name.
        var side = SideOf(SideInText().Matches(words).LastOrDefault(Match.Empty));
        if (side.From is null && bracketed.Success && Whole(Lexicon.English(bracketed.Value)) is { From: not null, Turn: null } inside)
        {
            side = inside.AsLeg();
        }

        var arm = ArmInText().Match(words);
        var meaning = side with { FromArm = arm.Success ? arm.Groups["arm"].Value : null, IsInText = !arm.Success };
        return meaning.HasEntry ? meaning : null;
    }

    private static Meaning SideOf(Match match)
    {
        if (!match.Groups["point"].Success)
        {
            return Meaning.None;
        }

        var bare = new Meaning { From = PointOf(match) };
        if (match.Groups["bound"].Success)
        {
            return bare.AsBound();
        }

        return match.Groups["leg"].Success ? bare.AsLeg() : bare;
    }

    private static Compass PointOf(Match match) => (Compass)Array.IndexOf(
        ["n", "ne", "e", "se", "s", "sw", "w", "nw"],
        match.Groups["point"].Value.Replace(" ", "").Replace("orth", "").Replace("outh", "").Replace("ast", "").Replace("est", ""));

    private static Turn TurnOf(string word) => word switch
    {
        ['l' or 'u', ..] or [.., 'l', 'e', 'f', 't'] or [.., 'l', 't'] => Turn.Left,
        ['r', ..] or [.., 'r', 'i', 'g', 'h', 't'] or [.., 'r', 't'] => Turn.Right,
        _ => Turn.Through,
    };

    private static TrafficClass? ClassOf(Match match)
    {
        bool Has(string group) => match.Groups[group].Success;
        var isLight = Has("cars") || Has("small");
        RoadUser? user = true switch
        {
            _ when Has("derived") => RoadUser.Derived,
            _ when Has("cars") && Has("heavy") => RoadUser.All,
            _ when isLight => RoadUser.Light,
            _ when Has("heavy") => RoadUser.Heavy,
            _ when Has("bicycles") || (Has("other") && !Has("walkers")) => RoadUser.Other,
            _ when Has("walkers") => RoadUser.Pedestrian,
            _ when Has("sum") => RoadUser.All,
            _ => null,
        };
        if (user is null or RoadUser.All)
        {
            return user is null ? null : TrafficClass.All;
        }

        string[] groups = ["cars", "small", "heavy", "bicycles", "walkers", "other", "derived"];
        var names = groups.SelectMany(group => match.Groups[group].Captures).Select(word => Singular(word.Value));
        return new(string.Join(' ', names), user.Value)
        {
            HasCars = Has("cars"),
            HasWalkers = Has("walkers"),
            HasBicycles = Has("bicycles"),
            IsSubtotal = Has("sum"),
        };
    }

    private static string Singular(string word) => word switch
    {
        "ped" or "peds" => "pedestrian",
        "hv" or "hvs" or "heavies" => "heavy",
        "bus" or "buses" or "busses" => "bus",
        _ => word.TrimEnd('s'),
    };

    // A side alone comes first, or the r of "n_appr_peds" would be a right turn.
    [GeneratedRegex($"^{Details}({Side}|{Side}{Details}{Turns}|{Turns}{Side}|{Point}(?<crossing>x)|{Turns})?{Details}$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Phrase();

    [GeneratedRegex(@"(\b|[0-9])[a-z](turns?|x)?[0-9]?\b")]
    private static partial Regex LoneLetter();

    // A hyphen is an arrow only between short names: "North-East" is one side.
    [GeneratedRegex(@"[-=]*[>\u2192]|(?<=^(arm\s*)?\w\w?\s*)[-\u2013](?=\s*(arm\s*)?\w\w?\b)", RegexOptions.IgnoreCase)]
    private static partial Regex Arrow();

    [GeneratedRegex($"^(from )?(?<from>{CompassEnd}) (to|a) (?<to>{CompassEnd})( (?<rest>.+))?$", RegexOptions.ExplicitCapture)]
    private static partial Regex CompassWay();

    [GeneratedRegex(
        $"^(movement )?(from )?((?<named>{ArmWord}) (?<from>[a-h1-9])( .+)?|(?<from>[a-h1-9]))"
        + $" (to|a) ({ArmWord} )?(?<to>[a-h1-9])( (?<rest>.+))?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex ArmWay();

    [GeneratedRegex("^((?<before>.+?) (to|onto|into)|to|exit) (?<exit>.+)$", RegexOptions.ExplicitCapture)]
    private static partial Regex ExitPhrase();

    [GeneratedRegex($@"^({ArmWord} (?<arm>[a-h1-9])\b|(?<arm>[a-h1-9])$)", RegexOptions.ExplicitCapture)]
    private static partial Regex ArmAlone();

    [GeneratedRegex($@"^((from )?{ArmWord} (?<arm>[a-h1-9])\b|from (?<arm>[a-d])$)", RegexOptions.ExplicitCapture)]
    private static partial Regex ArmInText();

    [GeneratedRegex($"^{ArmWord} (?<arm>[a-h1-9]) (exit|out|outbound|departures?)( totals?)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex ArmExit();

    // Such as "High St N of Mill Rd".
    [GeneratedRegex(@"\S (?<side>[NS][EW]?|[EW]) (of|OF) \S", RegexOptions.ExplicitCapture)]
    private static partial Regex LegOfJunction();

    // Such as "(on road and crosswalks)".
    [GeneratedRegex(@"\(on \w+ and \w+\)", RegexOptions.IgnoreCase)]
    private static partial Regex WhereCounted();

    // Not "other vehicles", which is one class.
    [GeneratedRegex(@"^((all|motor) )*veh(icles?)?\b|\b(peds?|pedestrians|bikes|bicycles) (and )?((all|motor) )*vehicles$")]
    private static partial Regex VehiclesAndMore();

    [GeneratedRegex(@"^groups printed\W+(?<groups>\w.*)$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex PrintedGroups();

    [GeneratedRegex(@"\b(large 2|[3-9]\+?)[- ]axle", RegexOptions.IgnoreCase)]
    private static partial Regex HeavyAxles();

    // Such as 2L, for the left turn of the second approach.
    [GeneratedRegex("^[1-9] ?(?<turn>[ltru]|lt|rt|th)$", RegexOptions.ExplicitCapture)]
    private static partial Regex NumberedTurn();

    [GeneratedRegex(
        @"\b((?<point>(north|south)( ?(east|west))?|east|west|[ns][ew]?|[ew])( ?(?<bound>bound|b)| (?<leg>approach|leg|arm))"
        + @"|((?<leg>from|approach)|(?<bound>direction)) (?<point>(north|south)( ?(east|west))?|east|west|[ns][ew]?|[ew]))\b",
        RegexOptions.ExplicitCapture)]
    private static partial Regex SideInText();

    [GeneratedRegex(@"(?<=\()[^()]+(?=\)\s*$)")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\b(?<point>(north|south) ?(east|west)?|east|west|[ns][ew]?|[ew])$", RegexOptions.ExplicitCapture)]
    private static partial Regex LastPoint();

    [GeneratedRegex(@"\b(st|street|ave?|avenue|rd|road|blvd|boulevard|dr|drive|hwy|highway|pkwy|way|ln|rue|calle|strasse|on$)\b")]
    private static partial Regex Street();

    [GeneratedRegex(@"\b([0-9]+( ?min(ute)?s?)?|hrs?|hourly|groups printed|data)\b|(?<= )[a-d]$")]
    private static partial Regex TitlePadding();
}
