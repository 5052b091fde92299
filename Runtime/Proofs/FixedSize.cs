using PiisDsl.Language.Tables;

namespace PiisDsl.Proofs;

/// <summary>Checks systems of one size directly, with no argument about other sizes.</summary>
internal static class FixedSize
{
    public static ProofResult Check(SystemChecks checks, int total) =>
        checks.Refute(total) is { } refuted ? refuted : Holds(checks, new OneSize(total));

    public static ProofResult Check(SystemChecks checks, int[] agents) =>
        checks.Refute([agents]) is { } refuted ? refuted : Holds(checks, new OneSize(Sizes.Total(agents), agents));

    /// <summary>Everything holds of a system that cannot start, which is never what was meant.</summary>
    public static void RequireStart(SystemChecks checks, int total)
    {
        if (!checks.HasStarted)
            throw new InvalidModelException(
                $"{checks.Model.Shape.Name} has no initial state at n = {total}: an [Initial] method refuses every call");
    }

    static Proved Holds(SystemChecks checks, OneSize size)
    {
        RequireStart(checks, size.Total);
        return new Proved(size, checks.States);
    }
}
