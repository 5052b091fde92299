using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Language.Models;

namespace PiisDsl.Reports;

/// <summary>Writes a run of a counter abstraction for a terminal: a line for each step, with what it changed.</summary>
internal sealed class AbstractRunText(AbstractRun run)
{
    const int StepsAtEachEnd = 15;

    readonly Abstraction abstraction = run.Abstraction;
    readonly List<string> lines = ["This run of the abstraction stood in the way. It may not be real: no system that was checked has it."];

    public static string Write(AbstractRun run, Goal goal) =>
        string.Join('\n', new AbstractRunText(run).Write(goal).Select(line => $"  {line}"));

    List<string> Write(Goal goal)
    {
        var census = run.Start.Census;
        foreach (int place in Enumerable.Range(0, census.Places).Where(place => abstraction.ValuesOf(census.Locals[place]).Length > 0))
            lines.Add($"start  {Describe(census, place)}");

        var stem = run.Steps.FindAll(step => step.Action is not null);
        List<Edge> steps = [.. stem, .. run.Loop?.Steps.Where(step => step.Action is not null) ?? []];
        for (int index = 0; index < steps.Count; census = steps[index++].Target.Census)
        {
            if (index == stem.Count)
                lines.Add(" loop");
            if (index < StepsAtEachEnd || index >= steps.Count - StepsAtEachEnd)
                lines.Add($"{index + 1,4}.  {Label(steps[index], census)}  {Changes(census, steps[index].Target.Census)}");
            else if (index == StepsAtEachEnd)
                lines.Add($"  ...  {Phrases.Counted(steps.Count - (2 * StepsAtEachEnd), "step")} left out");
        }

        lines.Add(Ending(goal));
        return lines;
    }

    string Ending(Goal goal) => run switch
    {
        { Fault: { Step: { } step } fault } => $"Here this step may fault: {Label(step, run.Last.Census)}. In it, {fault}.",
        { Fault: { } fault } => $"Here a proposition of the formula may fault: {fault}.",
        { Loop.Steps.Count: 0 } when goal is FormulaGoal { Fair: true } =>
            "The system may stop here: no action that fairness forces is sure to be enabled.",
        { Loop.Steps.Count: 0 } => "The system may stop here, taking silent steps forever.",
        { Loop: { } loop } => $"Steps like these may go on forever{Omissions(loop)}.",
        _ => goal is DeadlockGoal ? "Here no action is sure to be enabled." : "Here the formula may be violated.",
    };

    string Omissions(LoopSample loop)
    {
        var system = abstraction.Model.TransitionSystem;
        List<string> idle = [.. system.Actions.Select(system.NameOf).Except(loop.Actions.Select(system.NameOf))];
        return idle.Count == 0 ? "" : $", while {Phrases.List(idle)} never {(idle.Count == 1 ? "runs" : "run")}";
    }

    string Label(Edge step, Census census)
    {
        string call = Choices.FormatCall(step.Action!.Name, step.Action.Parameters, step.Choice);
        return $"{(step.Action.IsSync ? "all" : NameOf(census, step.Initiator))}: {call}";
    }

    string NameOf(Census census, int place)
    {
        string type = ShapeOf(census.Locals[place]).Name;
        if (place >= census.Individuals)
            return $"an unnamed {type}";
        if (place >= abstraction.Pinned.Length)
            return ReferenceTo(census, place);
        if (place == Abstraction.Environment)
            return type;
        int number = place - Array.IndexOf(abstraction.Pinned, abstraction.Pinned[place]) + 1;
        return abstraction.Named.FirstOrDefault(variable => abstraction.PlaceOf(variable) == place)?.Name ?? $"{type} {number}";
    }

    string ReferenceTo(Census census, int place)
    {
        var references =
            from root in abstraction.Roots
            let local = census.Locals[root]
            from field in abstraction.References[abstraction.ComponentOf(local)]
            where abstraction.ValuesOf(local)[field] == place
            select $"{(root == Abstraction.Environment ? "env" : NameOf(census, root))}.{ShapeOf(local).Fields[field].Name}";
        return references.First();
    }

    ComponentShape ShapeOf(int local) => abstraction.Shape.Component(abstraction.ComponentOf(local));

    string Describe(Census census, int place) => place < census.Individuals
        ? $"{NameOf(census, place)}: {string.Join(", ", Fields(census, place))}"
        : $"{Amount(census, place)} {Group(census, place)}";

    string Group(Census census, int place) => $"{ShapeOf(census.Locals[place]).Name} {{ {string.Join(", ", Fields(census, place))} }}";

    string Amount(Census census, int place) => (census.Counts[place], abstraction.Precision.Period) switch
    {
        var (count, _) when !abstraction.IsOpen(census, place) => $"{count}",
        (var count, 1) => $"{count} or more",
        var (count, period) => $"{count}, {count + period}, ...",
    };

    string Changes(Census before, Census after)
    {
        var changes = new List<string>();
        for (int place = 0; place < after.Individuals; place++)
        {
            bool wasThere = place < abstraction.Pinned.Length
                || (place < before.Individuals && NameOf(before, place) == NameOf(after, place));
            if (Fields(after, place).Except(wasThere ? Fields(before, place) : []).ToList() is [_, ..] changed)
                changes.Add($"{NameOf(after, place)}: {string.Join(", ", changed)}");
        }

        for (int place = before.Individuals; place < before.Places; place++)
        {
            if (Array.IndexOf(after.Locals, before.Locals[place], after.Individuals) < 0)
                changes.Add($"no more {Group(before, place)}");
        }

        for (int place = after.Individuals; place < after.Places; place++)
        {
            int earlier = Array.IndexOf(before.Locals, after.Locals[place], before.Individuals);
            if (earlier < 0 || before.Counts[earlier] != after.Counts[place])
                changes.Add($"now {Describe(after, place)}");
        }

        return changes.Count == 0 ? "(no change that shows)" : string.Join("; ", changes);
    }

    // The stand-in for a missing environment has no shape.
    IEnumerable<string> Fields(Census census, int place) => abstraction.ValuesOf(census.Locals[place]) is [_, ..] values
        ? ShapeOf(census.Locals[place]).Describe(values, (domain, value) => Format(domain, value, census, place))
        : [];

    string Format(Domain domain, long? value, Census census, int holder) => value switch
    {
        _ when !domain.IsReference || value is null => domain.Format(value),
        Abstraction.Holder => "itself",
        Abstraction.Somebody => "an unnamed agent",
        _ when abstraction.Roots.Contains(holder) && value >= abstraction.Pinned.Length => "an unnamed agent",
        _ => NameOf(census, (int)value.Value),
    };
}
