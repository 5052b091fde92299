using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Checks a comparison of agents.</summary>
internal static class AgentComparison
{
    public static FormulaProblem? FindProblem(Comparison comparison, ModelShape model, TextRange range, string text)
    {
        if (comparison is { IsOrdering: true, Right: { } right } && !ShareTopology(comparison.Left, right, model))
        {
            string message = $"'{range.Of(text)}' needs an order, which only the agents of one template with a Topology have. "
                + "Set Topology = Topology.Line or Topology.Ring, or write '==' or '!='.";
            return new FormulaProblem(FormulaProblemKind.UnlikeTypes, range, message);
        }

        return FindFixedOutcome(comparison, model) is var (outcome, reason)
            ? ConstantComparison.Warning(outcome, reason, range, text)
            : null;
    }

    static (bool Outcome, string Reason)? FindFixedOutcome(Comparison comparison, ModelShape model)
    {
        var (left, right) = (comparison.Left, comparison.Right);
        bool whenDifferent = comparison.Relation == Relation.NotEqual;
        if (right is null && comparison.IsOrdering)
            return (false, "null is neither less nor greater than anything");
        if (right is null)
            return left.Proposition == Reading.Itself ? (whenDifferent, "a variable is never null") : null;
        if (left.IsSameAs(right))
        {
            bool nullMatters = left.Proposition != Reading.Itself && comparison.Holds(0, 0) != comparison.Holds(null, null);
            return nullMatters ? null : (comparison.Holds(0, 0), "both sides are the same");
        }

        if (comparison.IsOrdering)
            return null;
        if (left.Proposition == Reading.Itself && right.Proposition == Reading.Itself)
            return (whenDifferent, "distinct variables stand for distinct agents");
        bool canBothBeNull = left.Proposition != Reading.Itself && right.Proposition != Reading.Itself;
        bool canMeet = canBothBeNull || TemplatesOf(left, model).Intersect(TemplatesOf(right, model)).Any();
        return canMeet ? null : (whenDifferent, "the two sides are of different templates");
    }

    static bool ShareTopology(Reading left, Reading right, ModelShape model) =>
        TemplatesOf(left, model) is [int template]
        && TemplatesOf(right, model) is [int other]
        && template == other
        && model.Templates[template].Arrangement != Arrangement.None;

    static int[] TemplatesOf(Reading reading, ModelShape model) =>
        reading.Proposition == Reading.Itself ? [reading.Component] : model.TemplatesOf((ReferenceDomain)reading.DomainOf(model));
}
