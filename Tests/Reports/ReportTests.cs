using System.Globalization;
using System.Text.RegularExpressions;
using PiisDsl.CompilerServices;
using PiisDsl.Samples;

namespace PiisDsl.Tests.Reports;

public sealed partial class ReportTests
{
    [Fact]
    public Task Reports_read_as_recorded()
    {
        Verdict[] verdicts =
        [
            Robot.Specs.KnowsOthersInGoal.Verify(),
            Robot.Specs.KnowsOthersInGoal.Verify(30),
            ReadersAndWriters.Specs.OneWriter.Verify(),
            Robot.Specs.KnowsOthersHalted.Verify(),
            BlockingRobot.Specs.EventuallyHalts.Verify(),
            BlockingRobot.Model.DeadlockFree.Verify(),
            Train.Specs.NeverStarves.Verify(),
            MesiWithoutDowngrade.Specs.Coherent.Verify(),
            RacyReadersAndWriters.Specs.NoReadDuringWrite.Verify(),
            Voter.Specs.DecidesAtOnce.Verify(),
        ];
        return Verifier.Verify(string.Join("\n\n\n", verdicts.Select(WithoutTime)));
    }

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void Reports_are_the_same_in_every_culture(string culture)
    {
        var before = CultureInfo.CurrentCulture;
        string expected = Report();
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Assert.Equal(expected, Report());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        Assert.Contains("error: -1", expected);
        Assert.Contains("2,053 states", expected);

        static string Report() => WithoutTime(Robot.Model.Spec("forall i: AG i.sensor >= i.position").Verify(3));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r")]
    [InlineData("\r\n")]
    [InlineData("\u2028")]
    public void Carets_stand_under_the_failed_part_whatever_ends_the_lines(string end)
    {
        string report = Robot.Model.Spec($"forall i:{end}  AG i.position{end}    < 1").Verify().ToString();
        Assert.Contains("\n  forall i:\n    AG i.position\n       ^^^^^^^^^^\n      < 1\n      ^^^\n", report);
    }

    [Fact]
    public void A_wide_state_is_wrapped_and_loses_no_field()
    {
        string report = Dashboard.Model.Spec("forall i: AG !i.HandbrakeWarning").Verify().Counterexample.ToString();
        Assert.All(report.Split('\n'), line => Assert.InRange(line.Length, 1, 120));
        Assert.Equal(8, report.Split("Warning = false").Length - 1);
        Assert.Equal(8, report.Split("Warning = true").Length - 1);
    }

    [Fact]
    public void A_generated_test_that_fails_gives_the_path_of_its_page()
    {
        var spec = Robot.Model.Spec("forall i: AG !i.Halted");
        var named = new Specification(Robot.Model, new SpecAttribute("NeverHalts", spec.Formula));
        string failure = SpecTest.Run(named, Assert.Fail, _ => { }, CancellationToken.None);
        string path = failure.Split("Open in a browser: ")[1];
        Assert.StartsWith("Robot.NeverHalts fails with 1 agent", failure);
        Assert.StartsWith(AppContext.BaseDirectory, path);
        Assert.Contains("<mark>!i.Halted</mark>", File.ReadAllText(path));
    }

    [Fact]
    public void An_inconclusive_verdict_fails_its_generated_test()
    {
        var declaration = new SpecAttribute("Exclusive", TicketLock.Specs.Exclusive.Formula) { MaxAgents = 2 };
        var spec = new Specification(TicketLock.Model, declaration);
        Assert.StartsWith("TicketLock.Exclusive is inconclusive", SpecTest.Run(spec, Assert.Fail, _ => { }, CancellationToken.None));
    }

    public static string WithoutTime(object report) => Time().Replace(report.ToString(), "… ms)");

    [GeneratedRegex(@"[\d,]+ m?s\)")]
    private static partial Regex Time();
}

[Template]
internal sealed partial class Dashboard
{
    public enum Phase { WaitingForTheIgnitionKey, TestingEveryWarningLamp }

    public bool HandbrakeWarning, OilPressureWarning, SeatBeltWarning, TyrePressureWarning;
    public bool CoolantWarning, BatteryChargeWarning, OpenDoorWarning, WasherFluidWarning;
    public Phase Now;

    [Async]
    void TestLamps()
    {
        HandbrakeWarning = OilPressureWarning = SeatBeltWarning = TyrePressureWarning = true;
        CoolantWarning = BatteryChargeWarning = OpenDoorWarning = WasherFluidWarning = true;
        Now = Phase.TestingEveryWarningLamp;
    }
}
