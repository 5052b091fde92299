using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Structures;

namespace PiisDsl.Checking;

/// <summary>
/// Proves invariants such as "some agent can move" or "some agent has the token". A state that violates one does so in all of its views, so
/// it is enough that every reachable state has one view that does not.
/// </summary>
internal static class SomeView
{
    /// <summary>Whether a violation of what the sentence says of a single state shows in every view of that state.</summary>
    public static bool Suffices(Sentence sentence)
    {
        var nodes = sentence.Body.Nodes();
        return sentence.Variables.Count == 0
            && nodes.Exists(node => node is Exists or Deadlock)
            && !nodes.Exists(node => node is ForAll);
    }

    public static bool SpeaksOfOneState(Formula formula) =>
        formula.Nodes().TrueForAll(node => node is Constant or Literal or Deadlock or Junction);

    /// <summary>
    /// Whether every reachable state of every system that the structure stands for has a view outside a set. It looks for witnesses: views
    /// outside the set, such that each initial state has one, and after any step from one the agents of that step again show one.
    /// </summary>
    public static bool Avoids(Structure structure, Diagram violating)
    {
        if (violating.IsEmpty || structure is ConcreteSystem)
            return violating.IsEmpty;

        var narrowing = new Narrowing(structure.Steps.Members);
        var scope = structure.Bdd.OpenScope();

        // The views that cannot be witnesses.
        var lost = narrowing.Narrow(violating);
        while (narrowing.Narrow(lost & structure.Initial).IsEmpty)
        {
            // Views that are not reachable witness nothing either.
            var more = lost | (structure.Reachable & structure.Steps.LeavingOnly(lost | !structure.Reachable));
            if (more == lost)
                return true;
            scope.KeepOnly(lost = more);
        }

        return false;
    }
}
