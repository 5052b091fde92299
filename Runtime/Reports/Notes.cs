using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Proofs;

namespace PiisDsl.Reports;

/// <summary>The caveats of a verdict.</summary>
internal static class Notes
{
    public static List<string> Of(ProofResult result, SystemChecks checks, Model model) => result switch
    {
        Proved => [.. OfVacuity(checks.Vacuity, checks.Model.Linked, (checks.Goal as FormulaGoal)?.Sentence), .. OfMemory(model)],
        Refuted { Trace.IsCopied: true } =>
            ["The system is large, so this run was found among fewer agents, whom the others copy. A shorter one may exist."],
        Refuted or Unsettled => [],
        _ => throw new ArgumentOutOfRangeException(nameof(result)),
    };

    /// <summary>Whatever the outcome, it may be another one with the types that the system lacks.</summary>
    public static IEnumerable<string> OfNeighbours(Model model)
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

    static List<string> OfVacuity(Vacuity vacuity, LinkedModel model, Sentence? sentence)
    {
        var notes = vacuity.IdlePremises.ConvertAll(premise => OfPremise(premise, sentence!));
        foreach (int[] agents in vacuity.EmptySystems)
            notes.Add($"With {Phrases.Agents(agents, model.Shape)} there is no initial state, so the spec says nothing there.");
        if (vacuity.IdleActions.Count > 0)
        {
            string names = Phrases.List(vacuity.IdleActions.ConvertAll(model.NameOf));
            notes.Add(vacuity.IdleActions.Count == 1 ? $"The action {names} never fires." : $"The actions {names} never fire.");
        }

        if (model.Actions.Count == 0)
            notes.Add("The model has no actions, so it never leaves its initial state. Mark methods with [Async] or [Sync].");
        foreach (var unlinked in model.Problems)
            notes.Add($"The handler {unlinked.Message}, so it never runs.");
        if (notes.Count == 0 && sentence?.Body.Nodes().Exists(node => node is Temporal or Knows or CommonKnowledge) == false)
            notes.Add("The formula speaks of the initial state alone. To test it in every state, put AG around it.");
        return notes;
    }

    static string OfPremise(Premise premise, Sentence sentence)
    {
        string claim = $"The premise `{premise.Range.OnOneLine(sentence.Text)}` is never true";
        return premise.IsAtStartOnly
            ? $"{claim} where it is tested, in the initial state, so its implication says nothing. To test it everywhere, put AG around it."
            : $"{claim}, so its implication says nothing.";
    }
}
