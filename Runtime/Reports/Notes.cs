using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Proofs;
using PiisDsl.Traces;

namespace PiisDsl.Reports;

/// <summary>The caveats of a verdict.</summary>
internal static class Notes
{
    public static List<string> Of(ProofResult result, Goal goal, Model model) => [.. OfResult(result, goal, model), .. OfNeighbours(model)];

    static IEnumerable<string> OfResult(ProofResult result, Goal goal, Model model) => result switch
    {
        Proved proved => [.. OfVacuity(proved, model, (goal as FormulaGoal)?.Sentence), .. OfMemory(model)],
        Refuted { Trace: { } trace } => OfRun(trace),
        Refuted refuted => [$"The violation is certain, but there is no run to show or to replay. {refuted.Limit}"],
        Unsettled => [],
        _ => throw new ArgumentOutOfRangeException(nameof(result)),
    };

    static IEnumerable<string> OfRun(Trace trace)
    {
        if (trace.IsCopied)
            yield return "The system is large, so this run was found among fewer agents, whom the others copy. A shorter one may exist.";
        foreach (var alike in trace.Starved.GroupBy(starved => starved.Action, starved => starved.Member))
        {
            yield return $"{trace.Roster.NameOf([.. alike.Order()])} could take {alike.Key.Name} all through the loop, but other actions "
                + $"starve it: fairness only asks that an agent keeps moving. To force {alike.Key.Name}, give it Strong = true.";
        }
    }

    /// <summary>Whatever the outcome, it may be another one with the types that the system lacks.</summary>
    static IEnumerable<string> OfNeighbours(Model model)
    {
        if (model.Definition.LeftOut is [_, ..] types)
        {
            var (acts, it) = types.Length == 1 ? ("acts", "it") : ("act", "them");
            yield return $"{Phrases.List(types)} {acts} on the state of this model too, but the system that was checked leaves {it} out. "
                + $"To include {it}, put the spec on a [Composition].";
        }
    }

    static IEnumerable<string> OfMemory(Model model)
    {
        if (model.Definition.UsesMemoryOrdering)
        {
            yield return "The code uses Volatile, volatile or a memory barrier, which the checker ignores: it takes memory to be "
                + "sequentially consistent. On real hardware a read can overtake an earlier write, volatile or not.";
        }
    }

    static List<string> OfVacuity(Proved proved, Model whole, Sentence? sentence)
    {
        var model = whole.TransitionSystem;
        var notes = proved.Vacuity.IdlePremises.ConvertAll(premise => OfPremise(premise, sentence!));
        string beyond = proved.Argument is OneSize ? "" : " Larger systems may have none either.";
        foreach (int[] agents in proved.EmptySystems)
            notes.Add($"With {Phrases.Agents(agents, model.Shape)} there is no initial state, so the spec says nothing there.{beyond}");
        notes.AddRange(OfIdleActions(proved.Vacuity.IdleActions, model, whole.Behaviour));
        if (model.Actions.Count == 0)
            notes.Add("The model has no actions, so it never leaves its initial state. Mark methods with [Async] or [Sync].");
        foreach (var unlinked in model.Problems)
            notes.Add($"The handler {unlinked.Message}, so it never runs.");
        if (notes.Count == 0 && sentence?.Body.Nodes().Exists(node => node is Temporal or Knows or CommonKnowledge) == false)
            notes.Add("The formula speaks of the initial state alone. To test it in every state, put AG around it.");
        return notes;
    }

    /// <summary>Each step of an async method is an action, and only the first one's being idle means that the method is.</summary>
    static IEnumerable<string> OfIdleActions(List<JointAction> idle, TransitionSystem model, Behaviour behaviour)
    {
        var unstarted = idle.Where(action => AwaitOf(action) is null).Select(model.NameOf).ToList();
        if (unstarted.Count > 0)
            yield return unstarted is [var only] ? $"The action {only} never fires." : $"The actions {Phrases.List(unstarted)} never fire.";

        // A helper that is awaited twice has two steps for each of its lines.
        var awaits = model.Actions.Where(action => AwaitOf(action) is not null && !unstarted.Contains(model.NameOf(action)));
        foreach (var method in awaits.GroupBy(action => $"{model.Shape.Component(action.Owner).Name}.{action.Name}"))
        {
            var lines = method.GroupBy(action => LineOf(AwaitOf(action)!, action)).Where(steps => steps.All(idle.Contains))
                .ToLookup(steps => steps.Any(behaviour.MayReturnFalse), steps => steps.Key);

            // Only an await with a test can hold a method up.
            if (lines.Contains(true))
                yield return $"{method.Key} never gets past {string.Join(" or ", lines[true])}.";
            else if (lines.Contains(false))
                yield return $"{method.Key} never reaches the await on {string.Join(" or ", lines[false])}.";
        }

        MethodPlace? AwaitOf(JointAction action) =>
            !action.IsSync && model.Shape.Component(action.Owner).Routines[action.Routine].Place is { Number: > 0 } place ? place : null;

        static string LineOf(MethodPlace place, JointAction action) => FormattableString.Invariant($"line {place.Line}")
            + (place.Method.EndsWith($".{action.Name}", StringComparison.Ordinal) ? "" : $" in {place.Method}");
    }

    static string OfPremise(Premise premise, Sentence sentence)
    {
        string claim = $"The premise `{premise.Range.OnOneLine(sentence.Text)}` is never true";
        return premise.IsAtStartOnly
            ? $"{claim} where it is tested, in the initial state, so its implication says nothing. To test it everywhere, put AG around it."
            : $"{claim}, so its implication says nothing.";
    }
}
