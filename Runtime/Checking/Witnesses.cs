using PiisDsl.Language.Formulas;

namespace PiisDsl.Checking;

/// <summary>
/// An inner <c>forall</c> is violated by some agents, its witnesses. Where a violation of the sentence needs it to be violated just once,
/// a view can be chosen that holds the witnesses, if it is large enough. Elsewhere they may be other agents each time.
/// </summary>
internal sealed class Witnesses(Sentence sentence, int template)
{
    readonly Dictionary<Formula, int> known = [];

    /// <summary>Whether views of this size have room for the outermost variables and all witnesses of the template.</summary>
    public bool FitInto(int agents) => sentence.Variables.Count(variable => variable.Template == template) + Count(sentence.Body) <= agents;

    /// <summary>Whether one violation of a formula rests on one violation of its child, and not on one for each state or agent.</summary>
    public static bool IsViolatedOnce(Formula parent, int child) => parent switch
    {
        Junction or AllPaths or Knows or ForAll => true,
        Until => child == 0,
        Release => child == 1,
        Exists or Negation or CommonKnowledge => false,
        _ => throw parent.Unexpected(),
    };

    int Count(Formula formula)
    {
        const int TooMany = 1 << 20;
        if (known.TryGetValue(formula, out int count))
            return count;
        foreach (var (index, child) in formula.Children().Index())
        {
            int below = IsViolatedOnce(formula, index) ? Count(child) : 0;
            count = formula is Conjunction ? Math.Max(count, below) : Math.Min(count + below, TooMany);
        }

        if (formula is ForAll all)
            count += all.Variables.Count(variable => sentence.VariableAt(variable).Template == template);
        return known[formula] = count;
    }
}
