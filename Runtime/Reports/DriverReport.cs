using System.Globalization;
using PiisDsl.Drivers;
using PiisDsl.Language.Drivers;
using PiisDsl.Language.Models;
using PiisDsl.Running;

namespace PiisDsl.Reports;

/// <summary>What came of holding a driver against its model, in words.</summary>
/// <param name="checks">One for each system that was tried. Only the last can have failed.</param>
internal sealed class DriverReport(BoundDriver driver, TransitionSystem model, int agents, List<DriverCheck> checks, TimeSpan elapsed)
{
    public string Name => driver.Name;

    public Outcome Outcome =>
        Last.Finding is not null ? Outcome.Fails
        : Last.Limit is not null || Sum(planner => planner.Covered) == 0 ? Outcome.Inconclusive
        : Outcome.Holds;

    public bool IsExpected => Outcome == driver.Options.Expect;

    /// <summary>The report for a test that expected another outcome.</summary>
    public string Complaint =>
        driver.Options.Expect == Outcome.Holds ? ToString() : $"Expected Outcome.{driver.Options.Expect}, but {this}";

    /// <summary>The report for a test that passes.</summary>
    public string Confirmation => driver.Options.Expect == Outcome.Holds ? ToString() : $"As expected, {this}";

    public FailedRun? FailedRun => field ??= Last.Finding is { } finding ? new FailedRun(finding, Last.Graph, driver.Patience) : null;

    public string Claim => Outcome switch
    {
        Outcome.Holds => $"agrees with {model.Shape.Name} for {Phrases.Counted(agents, "agent")}",
        Outcome.Fails => $"differs from {model.Shape.Name} with {Phrases.Agents(Last.Graph.Alphabet.Population.Agents, model.Shape)}",
        _ => $"is inconclusive against {model.Shape.Name} with {Phrases.Counted(agents, "agent")}",
    };

    public string Figures =>
        $"{Phrases.Counted(Sum(planner => planner.Calls), "call")} in {Phrases.Counted(Sum(planner => planner.Runs), "run")}, "
        + $"seed {driver.Options.Seed.ToString(CultureInfo.InvariantCulture)}, {Phrases.Duration(elapsed)}";

    /// <summary>Sentences on how far the check got.</summary>
    public IEnumerable<string> Summary()
    {
        if (Outcome == Outcome.Inconclusive)
            yield return Obstacle();
        var (covered, known) = (Sum(planner => planner.Covered), Sum(planner => planner.Known));
        string steps = covered == known && Outcome == Outcome.Holds
            ? $"all {Phrases.Counted(known, "step")}"
            : $"{Phrases.Number(covered)} of the {Phrases.Counted(known, "step")}";
        string states = Phrases.Counted(Sum(planner => planner.Reached.Count), "resting state");
        yield return $"This is a test and no proof. It took {steps} that the driver can take from the {states} that the code reached.";
    }

    public IEnumerable<string> Notes()
    {
        if (Outcome == Outcome.Holds && checks.Exists(check => check.Planner.IsOutOfCalls && check.Planner.Covered < check.Planner.Known))
            yield return "The model has more steps than there were calls, and may be infinite. Raise MaxSteps to cover more of it.";
        if (checks.Exists(check => check.Graph.HasEdge))
            yield return "A list of the model has no capacity, so runs end where it has grown long.";
        var performed = driver.Binding.Actions.Select(action => action.Name).ToHashSet();
        if (Names(DriverBinder.Callable(model).Select(action => action.Name).Except(performed)) is { } lacking)
            yield return $"The driver lacks {lacking}, which the model may take unseen.";
        if (Outcome != Outcome.Fails && Names(performed.Except(Allowed())) is { } idle)
            yield return $"No call of {idle} was made where the model allows it.";
        if (Names(checks.SelectMany(check => check.Graph.Doubtful)) is { } doubtful)
            yield return $"No call was made where the driver does not show whether the model allows {doubtful}. Observe more.";
        if (Names(checks.SelectMany(check => check.Graph.Alphabet.Sampled)) is { } sampled)
            yield return $"Only a sample of the arguments of {sampled} was tried.";
        if (driver.Binding.IsBlind(driver.Members))
            yield return "The driver observes nothing, so only an exception or a call that blocks can fail it.";
        if (checks.Sum(check => check.Excused) is > 0 and int excused)
            yield return $"{Phrases.Counted(excused, "run")} agreed only with a pause for steps that the driver does not show.";
        foreach (var miss in driver.Binding.NearMisses)
            yield return $"{miss.Message}.";
    }

    public override string ToString()
    {
        List<string> lines = [$"{Name} {Claim} ({Figures})"];
        if (FailedRun is { } run)
            lines.AddRange(["", .. run.Lines().Select(line => line.Length == 0 ? "" : $"  {line}"), ""]);
        lines.AddRange(Summary().Concat(Notes().Select(note => $"Note: {note}")).Select(line => $"  {line}"));
        return string.Join('\n', lines);
    }

    DriverCheck Last => checks[^1];

    static string? Names(IEnumerable<string> names) =>
        names.Distinct().Order(StringComparer.Ordinal).Select(name => $"`{name}`").ToList() is [_, ..] list ? Phrases.List(list) : null;

    int Sum(Func<Planner, int> figure) => checks.Sum(check => figure(check.Planner));

    IEnumerable<string> Allowed() =>
        from check in checks
        from belief in check.Planner.Reached
        from step in belief.Steps!
        where step.Latest?.Sight.Answer == true
        select step.Call!.Method.Name;

    string Obstacle() => Last.Limit switch
    {
        TimeLimitException => "The time ran out. Lower MaxSteps or Agents, or give Conformance.CheckAsync a longer TimeLimit.",
        { } limit => limit.Message,
        null => "No call could be made. The driver must perform an action that the model allows at the start.",
    };
}
