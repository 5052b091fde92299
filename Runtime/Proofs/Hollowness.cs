using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Reports;
using PiisDsl.Systems;

namespace PiisDsl.Proofs;

/// <summary>Tracks the premises and actions that play no part in any structure of a proof, since a spec may hold just for that.</summary>
internal sealed class Hollowness(TabulatedModel model, Sentence? sentence)
{
    readonly List<JointAction> idleActions = [.. model.Linked.Actions];
    readonly List<Premise> idlePremises = [.. sentence?.Premises ?? []];

    public void Observe(Structure structure, Checker? checker)
    {
        idleActions.RemoveAll(structure.Fires);
        if (checker is not null)
        {
            idlePremises.RemoveAll(premise =>
                checker.Refuting(premise.Negation).Intersects(premise.IsAtStartOnly ? structure.Initial : structure.Reachable));
        }
    }

    public List<string> Notes()
    {
        var notes = idlePremises.ConvertAll(NoteOn);
        if (idleActions.Count > 0)
        {
            string names = Phrases.List(idleActions.ConvertAll(model.NameOf));
            notes.Add(idleActions.Count == 1 ? $"The action {names} never fires." : $"The actions {names} never fire.");
        }

        if (model.Linked.Actions.Count == 0)
            notes.Add("The model has no actions, so it never leaves its initial state. Mark methods with [Async] or [Sync].");
        foreach (var unlinked in model.Linked.Problems)
            notes.Add($"The handler {unlinked.Message}, so it never runs.");
        if (notes.Count == 0 && sentence?.Body.Nodes().Exists(node => node is Temporal or Knows) == false)
            notes.Add("The formula speaks of the initial state alone. To test it in every state, put AG around it.");
        return notes;
    }

    string NoteOn(Premise premise)
    {
        string claim = $"The premise `{Phrases.OneLine(premise.Range.Of(sentence!.Text))}` is never true";
        return premise.IsAtStartOnly
            ? $"{claim} where it is tested, in the initial state, so its implication says nothing. To test it everywhere, put AG around it."
            : $"{claim}, so its implication says nothing.";
    }
}
