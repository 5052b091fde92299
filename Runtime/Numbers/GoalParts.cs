using PiisDsl.Checking;
using PiisDsl.Language.Formulas;

namespace PiisDsl.Numbers;

internal static class GoalParts
{
    public static bool Has(this Goal goal, Predicate<Formula> test) => NodesOf(goal).Exists(test);

    public static IEnumerable<Comparison> Comparisons(this Goal goal) => NodesOf(goal).OfType<Literal>().Select(literal => literal.Atom);

    static List<Formula> NodesOf(Goal goal) => (goal as FormulaGoal)?.Sentence.Body.Nodes() ?? [];
}
