using PiisDsl.Samples;
using PuppeteerSharp;

namespace PiisDsl.Tests.Reports;

public sealed class PageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    readonly List<string> trouble = [];

    public void Dispose() => Assert.Empty(trouble);

    [BrowserFact]
    public async Task A_proof_says_why_it_covers_every_size()
    {
        await using var page = await browser.Open(Train.Specs.KnowsItIsAlone.Verify(), trouble);
        Assert.Equal(["Train.KnowsItIsAlone holds for every n >= 2"], await Texts(page, "h1"));
        Assert.Contains("any number of other agents", (await Texts(page, ".reason")).Single());
        Assert.Empty(await Texts(page, "mark, .run"));
    }

    [BrowserFact]
    public async Task The_keyboard_steps_through_the_states()
    {
        await using var page = await browser.Open(MesiWithoutDowngrade.Specs.Coherent.Verify(), trouble);
        Assert.Equal(["j.Line == Invalid"], await Texts(page, "mark"));
        Assert.Equal(["Invalid", "Invalid"], await Texts(page, ".heads dd"));
        await page.Keyboard.PressAsync("End");
        Assert.Equal(["Modified", "Shared"], await Texts(page, ".heads dd"));
        await page.Keyboard.PressAsync("Home");
        await page.Keyboard.PressAsync("ArrowRight");
        Assert.Equal(["Exclusive"], await Texts(page, ".heads .changed dd"));
        Assert.Equal(["Step 1 of 3"], await Texts(page, "#position"));
        await page.Keyboard.PressAsync("ArrowLeft");
        Assert.Equal(["Invalid", "Invalid"], await Texts(page, ".heads dd"));
    }

    [BrowserFact]
    public async Task A_drivers_page_steps_through_what_the_code_showed()
    {
        var report = await CompilerServices.DriverDefinition.Of(typeof(PiisDsl.Samples.Drivers.OverReleasingDriver)).CheckAsync(null);
        await using var page = await browser.Open(new PiisDsl.Reports.Html.DriverPage(report).Write(), trouble);
        Assert.Contains("The model allows  CurrentCount = 0", (await Texts(page, "header pre")).Single());
        Assert.Equal("2", (await Texts(page, ".heads dd"))[0]);
        await page.Keyboard.PressAsync("V");
        Assert.Equal(["Step 4 of 4"], await Texts(page, "#position"));
        Assert.Equal(["1", "idle"], await Texts(page, ".heads .changed dd"));
    }

    [BrowserFact]
    public async Task Sync_steps_span_the_lanes_and_the_two_worlds_stand_side_by_side()
    {
        await using var page = await browser.Open(Robot.Specs.KnowsOthersHalted.Verify(), trouble);
        var lanes = await Boxes(page, ".heads .member");
        var sync = (await Boxes(page, ".sync"))[0];
        Assert.True(sync.X < lanes[0].X + 20 && sync.X + sync.Width > lanes[1].X + lanes[1].Width - 20);
        Assert.True((await Boxes(page, ".async"))[0].Width < lanes[0].Width);

        var worlds = await Boxes(page, ".world");
        Assert.Equal(worlds[0].Y, worlds[1].Y);
        Assert.True(worlds[0].X + worlds[0].Width <= worlds[1].X);
        Assert.Single((await Texts(page, ".world .observer")).Distinct());
    }

    [BrowserFact]
    public async Task A_loop_is_marked_and_the_environment_has_a_lane()
    {
        var verdict = Train.Specs.NeverStarves.Verify();
        await using var page = await browser.Open(verdict, trouble);
        Assert.Equal(["GateController", "Train 1", "Train 2"], await Texts(page, ".heads b"));
        Assert.Equal(verdict.Counterexample.Steps.Count - verdict.Counterexample.LoopStart, (await Texts(page, ".step.loop")).Length);
    }

    [BrowserFact]
    public async Task In_a_long_run_the_selected_step_stays_in_sight_below_the_heads()
    {
        await using var page = await browser.Open(Pacer.Model.Spec("forall i: AG i.Paces < 200").Verify(), trouble);
        Assert.Equal(201, (await Texts(page, ".step")).Length);
        foreach (string key in new[] { "End", "ArrowUp", "Home" })
        {
            await page.Keyboard.PressAsync(key);
            var (heads, step) = ((await Boxes(page, ".heads"))[0], (await Boxes(page, "[aria-current]"))[0]);
            Assert.InRange(heads.Y, 0, 700);
            Assert.InRange(step.Y, heads.Y + heads.Height - 2, 700 - step.Height);
        }
    }

    [BrowserFact]
    public async Task A_very_long_run_leaves_out_its_middle_but_keeps_its_state()
    {
        var verdict = Pacer.Model.Spec("forall i: AG i.Paces < 2500").Verify();
        await using var page = await browser.Open(verdict, trouble);
        await page.ClickAsync(".gap");
        Assert.Equal(["2000"], await Texts(page, ".heads dd"));
        Assert.Contains("2,300 steps left out", verdict.ToString());
    }

    [BrowserFact]
    public async Task Only_the_page_scrolls_and_a_change_stays_on_one_line()
    {
        const string Scrollers =
            "[...document.querySelectorAll('body *')].filter(element => /auto|scroll/.test(getComputedStyle(element).overflow)).length";
        await using var page = await browser.Open(Dashboard.Model.Spec("forall i: AG !i.HandbrakeWarning").Verify(8), trouble);
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>(Scrollers));
        var changes = await Boxes(page, ".change");
        Assert.Equal(9, changes.Length);
        Assert.All(changes, change => Assert.InRange(change.Height, 1, 30));
    }

    [BrowserFact]
    public async Task Arrows_show_who_acted_on_whom_and_a_veto_draws_none()
    {
        await using var page = await browser.Open(MesiWithoutDowngrade.Specs.Coherent.Verify(), trouble);
        Assert.Empty(await Texts(page, "[data-step='1'] :is(.target, .shaft)"));
        Assert.Equal(["partner of MesiWithoutDowngrade 2"], await Texts(page, "[data-step='2'] .leftward"));
        var lanes = await Boxes(page, ".heads .member");
        Assert.InRange((await Boxes(page, "[data-step='1'] .action"))[0].Width, 1, lanes[0].Width);
        Assert.InRange((await Boxes(page, "[data-step='2'] .action"))[0].X, lanes[1].X, lanes[1].X + 20);
        Assert.InRange((await Boxes(page, "[data-step='2'] .target"))[0].X, lanes[0].X, lanes[0].X + 20);
    }

    [BrowserFact]
    public async Task The_link_the_button_and_the_key_jump_to_the_violation()
    {
        await using var page = await browser.Open(Train.Specs.NeverStarves.Verify(), trouble);
        Func<Task>[] jumps = [() => page.ClickAsync("h2 a"), () => page.ClickAsync("#jump"), () => page.Keyboard.PressAsync("v")];
        foreach (var jump in jumps)
        {
            await page.Keyboard.PressAsync("Home");
            await jump();
            Assert.Contains("stays false forever", (await Texts(page, "[aria-current]")).Single());
        }
    }

    [BrowserFact]
    public async Task The_colours_follow_the_system()
    {
        await using var page = await browser.Open(Robot.Specs.KnowsOthersHalted.Verify(), trouble);
        foreach (string scheme in new[] { "light", "dark" })
        {
            var preference = new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = scheme };
            await page.EmulateMediaFeaturesAsync([preference]);
            int[] red = await page.EvaluateExpressionAsync<int[]>(
                "['backgroundColor', 'color'].map(name => +getComputedStyle(document.body)[name].match(/\\d+/)[0])");
            Assert.InRange(scheme == "light" ? red[0] - red[1] : red[1] - red[0], 180, 255);
        }
    }

    [BrowserFact]
    public async Task Names_and_formulas_stay_text()
    {
        const string Name = "</title><script>document.body.remove()</script>\"&amp;", Formula = "forall i: AG (0<i.Paces&&i.Paces<i.Paces)";
        await using var page = await browser.Open(new Specification(Pacer.Model, new SpecAttribute(Name, Formula)).Verify(), trouble);
        Assert.StartsWith($"Pacer.{Name} fails", await page.GetTitleAsync());
        Assert.Equal([Formula], await Texts(page, ".formula"));
        Assert.Single(await Texts(page, "script"));
    }

    static Task<string[]> Texts(IPage page, string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(element => element.textContent)", selector);

    static Task<BoundingBox[]> Boxes(IPage page, string selector) => page.EvaluateFunctionAsync<BoundingBox[]>(
        "selector => [...document.querySelectorAll(selector)].map(element => element.getBoundingClientRect().toJSON())", selector);
}

[Template]
internal sealed partial class Pacer
{
    [Between(0, 2500)] public int Paces { get; private set; }

    [Async]
    void Pace() => Paces = Math.Min(Paces + 1, 2500);
}
