using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;

namespace CavActors.Cli.Tests;

public sealed class ViewerTests(ViewerTests.Served served) : IClassFixture<ViewerTests.Served>
{
    private const string ShownS = "+document.querySelector('canvas.road')?.dataset.timeS";

    private static readonly string NastyLink = $"site={Uri.EscapeDataString(Town.NastyId)}";

    [FactNeeding(Need.Chromium)]
    public async Task Open_a_run_pick_a_site_play_seek_and_compare()
    {
        await using var browser = await Browser.StartAsync(served.Address);
        var page = browser.Page;
        await page.GoToAsync(served.Address);

        await browser.ClickTextAsync("a", "town");
        await browser.UntilTextAsync("Ranking");
        Assert.Equal($"{(double)served.Town.Run.Json["mean_person_delay_all_s"]:N1} ", (await browser.TextsAsync(".tiles strong"))[1]);
        Assert.Equal([Town.NastyId, "turns"], await browser.TextsAsync("td a"));
        await browser.ClickTextAsync("button", "Time loss, s");
        Assert.Equal(["turns", Town.NastyId], await browser.TextsAsync("td a"));

        await browser.ClickTextAsync("a", "turns");
        await browser.ClickTextAsync("button", "Play");
        await browser.UntilAsync($"{ShownS} > 1");
        await browser.ClickTextAsync("button", "Pause");
        var early = await PictureAsync(browser);
        await page.EvaluateExpressionAsync("seek.value = 333.3; seek.dispatchEvent(new Event('change'))");
        await browser.UntilAsync($"{ShownS} === 333.3 && document.querySelector('.decision:not(.stale) tbody tr')");
        var late = await PictureAsync(browser);
        Assert.NotEqual(early, late);
        await browser.UntilTextAsync("Predicted delay");

        // The address alone brings back the same site at the same moment.
        await page.ReloadAsync();
        await browser.UntilAsync($"{ShownS} === 333.3");
        Assert.Equal(late, await PictureAsync(browser));
        await browser.ClickTextAsync("button", "Next →");
        await browser.UntilAsync($"{ShownS} > 333.3");

        await page.SelectAsync("#with", "later");
        await browser.UntilTextAsync("Both runs had the same vehicle arrivals.");
        await browser.UntilAsync("document.querySelectorAll('.decision:not(.stale) .next').length === 2");
        Assert.NotEqual(await PictureAsync(browser), await PictureAsync(browser, side: 1));
        await page.EvaluateExpressionAsync("seek.value = 100; seek.dispatchEvent(new Event('change'))");
        await browser.UntilAsync("[...document.querySelectorAll('canvas.road')].every(canvas => canvas.dataset.timeS === '100')");
        Assert.Equal(await PictureAsync(browser), await PictureAsync(browser, side: 1));
        Assert.Empty(browser.Faults);
    }

    [FactNeeding(Need.Chromium)]
    public async Task A_network_plays_with_its_vehicles_above_the_diagram_of_any_chain()
    {
        const string Labels = "[...document.querySelectorAll('.corridor text[text-anchor=end]')].map(text => text.textContent).join()";
        await served.Town.Tool.CallAsync($"run {Workspace.Example("corridor.yaml")} --set duration_s=400 --name street --store STORE");
        await using var browser = await Browser.StartAsync(served.Address);
        await browser.Page.GoToAsync($"{served.Address}#/city?run=street");

        await browser.ClickTextAsync("a", "Watch the network");
        await browser.UntilAsync($"{Labels} === 'alder,birch,cedar,elm'");
        await browser.Page.EvaluateExpressionAsync("seek.value = 350; seek.dispatchEvent(new Event('change'))");
        await browser.UntilAsync("document.querySelector('canvas.network').dataset.vehicles > 20");
        await browser.Page.SelectAsync("#last", "birch");
        await browser.UntilAsync($"{Labels} === 'alder,birch'");

        Assert.Empty(browser.Faults);
    }

    [TheoryNeeding(Need.Chromium)]
    [InlineData(1_366)]
    [InlineData(390)]
    public async Task The_ring_diagram_shows_what_the_journal_says_of_each_phase(int widthPx)
    {
        var tool = served.Town.Tool;
        var run = $"rings-{widthPx}";
        await tool.CallAsync($"run {Workspace.Example("rings.yaml")} --set duration_s=300 --name {run} --store STORE");
        await tool.CallAsync($"export {run} --format signals --out DIR/{run}.csv --store STORE");
        var steps = File.ReadLines(tool.PathOf($"{run}.csv")).Select(line => line.Split(','))
            .Where(cells => cells[4] == "phase" && cells[7] is not ("walk" or "pedestrian-clearance"))
            .Select(cells => (TimeS: Number(cells[3]), Phase: cells[5], Shows: cells[7])).ToList();
        await using var browser = await Browser.StartAsync(served.Address, widthPx);

        foreach (var timeS in new[] { 140, 195, 215 })
        {
            await browser.Page.GoToAsync("about:blank");
            await browser.Page.GoToAsync($"{served.Address}#/site?run={run}&site=1&t={timeS}");
            await browser.UntilAsync($"{ShownS} === {timeS} && document.querySelector('.decision:not(.stale) p')");

            var numbers = await browser.TextsAsync(".phase strong");
            var words = await browser.TextsAsync(".phase em");
            var shown = numbers.Where((_, index) => words[index] == "green");
            var journaled = numbers.Where(number => steps.LastOrDefault(step => step.Phase == number && step.TimeS <= timeS).Shows == "green");
            Assert.Equal(["1", "2", "6", "5", "3", "4", "7", "8"], numbers);
            Assert.NotEmpty(journaled);
            Assert.Equal(journaled, shown);
        }

        Assert.InRange(await browser.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, widthPx);
        Assert.Empty(browser.Faults);
    }

    [TheoryNeeding(Need.Chromium)]
    [InlineData(1_366)]
    [InlineData(390)]
    public async Task Every_page_fits_its_window_and_shows_a_nasty_name_as_text(int widthPx)
    {
        await using var browser = await Browser.StartAsync(served.Address, widthPx);
        string[] links =
            ["city?run=town", "city?run=town&with=later", $"site?run=town&{NastyLink}&t=200", $"site?run=town&with=later&{NastyLink}"];
        foreach (var link in links)
        {
            await browser.Page.GoToAsync("about:blank");
            await browser.Page.GoToAsync($"{served.Address}#/{link}");
            await browser.UntilTextAsync(Town.NastyName);
            await browser.UntilTextAsync(link.StartsWith("site", StringComparison.Ordinal) ? "What the controller knew" : Town.NastyId);

            Assert.Empty(await browser.TextsAsync("body img, body script, b:not(.grade)"));
            Assert.InRange(await browser.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, widthPx);
        }

        Assert.Empty(browser.Faults);
    }

    [FactNeeding(Need.Chromium)]
    public async Task A_site_on_the_map_has_a_plain_tooltip_and_opens_on_a_click()
    {
        await using var browser = await Browser.StartAsync(served.Address);
        await browser.Page.GoToAsync($"{served.Address}#/city?run=town");
        await browser.UntilTextAsync("North is up");
        var at = await browser.Page.EvaluateFunctionAsync<decimal[]>("""
            () => {
              const map = document.querySelector('.map'), chart = echarts.getInstanceByDom(map);
              const { left, top } = map.getBoundingClientRect();
              const southernmost = chart.getOption().series.flatMap(series => series.data).sort((one, other) => one[1] - other[1])[0];
              const [x, y] = chart.convertToPixel('grid', southernmost.slice(0, 2));
              return [left + x, top + y];
            }
            """);

        await browser.Page.Mouse.MoveAsync(at[0], at[1]);
        await browser.UntilAsync("echarts.getInstanceByDom(document.querySelector('.map')).getZr().storage.getDisplayList(true)"
            + ".some(shape => shape.style.text?.includes('</script>'))");
        await browser.Page.Mouse.ClickAsync(at[0], at[1]);

        await browser.UntilAsync($"{ShownS} === 0");
        Assert.Equal([Town.NastyName], await browser.TextsAsync("h1"));
        Assert.Empty(browser.Faults);
    }

    [FactNeeding(Need.Chromium)]
    public async Task The_list_shows_a_new_run_and_its_progress_without_a_reload_and_a_wrong_link_is_explained()
    {
        await using var browser = await Browser.StartAsync(served.Address);
        await browser.Page.GoToAsync(served.Address);
        await browser.UntilTextAsync("fork of town at 150 s");

        var run = served.Town.Tool.Start("run PAPER --set duration_s=2000000 --set control.type=fixed --name live --store STORE");
        await browser.UntilAsync("document.querySelector('progress')?.value > 0");
        var share = await browser.Page.EvaluateExpressionAsync<double>("document.querySelector('progress').value");
        await browser.UntilAsync($"document.querySelector('progress').value > {share:R}");
        run.Kill();

        Assert.Empty(browser.Faults);
        await browser.Page.GoToAsync($"{served.Address}#/site?run=town&site=<i>");
        await browser.UntilTextAsync("Run town has no site <i>.");
    }

    [FactNeeding(Need.Chromium)]
    public async Task A_report_shows_a_nasty_name_as_text()
    {
        var path = served.Town.Tool.PathOf("report.html");
        await served.Town.Tool.CallAsync($"report town later --out {path} --store STORE");
        await using var browser = await Browser.StartAsync(new Uri(path).AbsoluteUri, widthPx: 390);

        await browser.Page.GoToAsync(new Uri(path).AbsoluteUri);

        Assert.Contains($"{Town.NastyId}: {Town.NastyName}", await browser.TextsAsync("#sites th"));
        Assert.InRange(await browser.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, 390);
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task A_window_from_a_checkpoint_has_the_positions_of_a_playback_from_the_start()
    {
        var expected = File.ReadLines(await served.Town.ExportAsync("trajectories", ".csv", "--site turns --every-s 0.2")).Skip(1)
            .Select(line => line.Split(',')).Where(cells => Number(cells[3]) >= 360)
            .ToDictionary(cells => (Number(cells[3]), Number(cells[4])), cells => Number(cells[8]));
        using var client = new HttpClient();

        var window = JsonNode.Parse(await client.GetStringAsync($"{served.Address}data/window?run=town&site=turns&index=3"));

        var shown = window["vehicles"].AsArray().SelectMany(vehicle => vehicle["positionsM"].AsArray().Select((positionM, frame) =>
            (Key: ((double)window["timesS"][(int)vehicle["firstFrame"] + frame], (double)vehicle["id"]), PositionM: (double)positionM)))
                .ToList();
        Assert.Equal(expected.Count, shown.Count);
        Assert.All(shown, each => Assert.Equal(expected[each.Key], each.PositionM, 0.006));
        Assert.True(shown.Count > 1_000);
    }

    [Theory]
    [InlineData("data/runs", "attacker.example", HttpStatusCode.Forbidden)]
    [InlineData("data/city?run=none", null, HttpStatusCode.BadRequest)]
    [InlineData("data/city?run=town~1", null, HttpStatusCode.BadRequest)]
    [InlineData("data/window?run=town&site=turns&index=4", null, HttpStatusCode.BadRequest)]
    [InlineData("data/decision?run=town&site=turns&t=NaN", null, HttpStatusCode.BadRequest)]
    [InlineData("cavactors.db", null, HttpStatusCode.NotFound)]
    public async Task A_request_that_makes_no_sense_is_refused_with_its_cause(string path, string host, HttpStatusCode status)
    {
        using var client = new HttpClient { DefaultRequestHeaders = { Host = host } };

        var response = await client.GetAsync(served.Address + path);

        Assert.Equal(status, response.StatusCode);
        Assert.NotEmpty((string)JsonNode.Parse(await response.Content.ReadAsStringAsync())["error"]);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Task<string> PictureAsync(Browser browser, int side = 0) =>
        browser.Page.EvaluateExpressionAsync<string>($"document.querySelectorAll('canvas.road')[{side}].toDataURL()");

    /// <summary>The town, and a real `serve` on it.</summary>
    public sealed class Served : IAsyncLifetime
    {
        internal Town Town { get; } = new();

        internal string Address { get; private set; }

        public async Task InitializeAsync()
        {
            await Town.InitializeAsync();
            Address = (await Town.Tool.Start("serve --port 0 --store STORE").StandardOutput.ReadLineAsync()).Split(' ')[1];
            Assert.StartsWith("http://127.0.0.1:", Address);
        }

        public Task DisposeAsync() => Town.DisposeAsync();
    }
}
