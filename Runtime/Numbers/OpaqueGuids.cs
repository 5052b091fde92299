using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Numbers;

/// <summary>The number of a Guid tells how many were made before it, which the real one does not. So no goal may see it.</summary>
internal static class OpaqueGuids
{
    public static void Require(Goal goal, ModelShape model)
    {
        if (!model.HasGuids)
            return;
        if (goal.Has(node => node is Knows or CommonKnowledge))
            throw new InvalidModelException($"K and C cannot be checked on {model.Name}, as it has Guids; use an int for each id");
        if (goal.Comparisons().Any(atom => SeesNumber(atom, model)))
            throw new InvalidModelException("A formula can compare a Guid only with another or with null, and only by == and !=");
    }

    static bool SeesNumber(Comparison atom, ModelShape model) =>
        (atom.Left.DomainOf(model).IsGuid, atom.Right?.DomainOf(model).IsGuid) switch
        {
            (true, null) => atom.IsOrdering || atom.Constant is not null,
            (true, true) => atom.IsOrdering,
            (true, false) or (false, true) => true,
            _ => false,
        };
}
