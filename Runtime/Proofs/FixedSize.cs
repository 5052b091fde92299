namespace PiisDsl.Proofs;

/// <summary>Checks systems of one size directly, with no argument about other sizes.</summary>
internal static class FixedSize
{
    public static ProofResult Run(Attempt attempt, OneSize size)
    {
        var empty = new List<int[]>();
        var checks = new SystemChecks(attempt)
        {
            WhenSatisfied = system => empty.AddRange(system.Initial.IsEmpty ? [system.Order.Family.Agents] : []),
        };
        if (checks.Refute(size.Systems(attempt.Model.Shape, attempt.Goal), isSmallest: false) is { } refuted)
            return refuted;
        checks.RequireStart(size.Agents);
        return new Proved(size, checks.States, checks.Vacuity, Invariant: null) { EmptySystems = empty };
    }
}
