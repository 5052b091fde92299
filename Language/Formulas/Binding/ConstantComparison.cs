using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Finds comparisons that come out the same for all values that the declarations allow.</summary>
internal static class ConstantComparison
{
    /// <param name="right">Null if the right side is a constant.</param>
    public static FormulaProblem? Find(Comparison comparison, Domain left, Domain? right, TextRange range, string text)
    {
        bool isSelf = comparison.Left.IsSameAs(comparison.Right);
        bool canHold = false, canFail = false;
        var rights = right is null ? [comparison.Constant] : Telling(right, null);
        foreach (decimal? other in rights)
        {
            // Two ranges that overlap share the least value of one of them.
            foreach (decimal? value in isSelf ? [other] : Telling(left, other))
                Note(comparison.Holds(value, other));
        }

        foreach (decimal? value in right is null || isSelf ? [] : Telling(left, null))
        {
            foreach (decimal? other in Telling(right!, value))
                Note(comparison.Holds(value, other));
        }

        return canHold && canFail ? null : Warn(comparison, canHold, isSelf ? null : left, right, range, text);

        void Note(bool holds) => (canHold, canFail) = (canHold || holds, canFail || !holds);
    }

    public static FormulaProblem Warning(bool outcome, string reason, TextRange range, string text) => new(
        FormulaProblemKind.ConstantComparison,
        range,
        $"'{range.Of(text)}' is always {(outcome ? "true" : "false")}, as {reason}. Correct it or remove it.");

    /// <summary>The values that decide a comparison with <paramref name="other"/>: both ends, that value itself and null.</summary>
    static decimal?[] Telling(Domain domain, decimal? other)
    {
        var (least, greatest) = Ends(domain);
        bool isInside = other >= least && other <= greatest
            && domain.TryEncode(other < 0 ? (long)other.Value : unchecked((long)(ulong)other!.Value), out _);
        return [least, greatest, isInside ? other : least, domain.IsNullable ? null : least];
    }

    static (decimal Least, decimal Greatest) Ends(Domain domain)
    {
        if (domain is IntegerDomain integers)
            return (domain.Number(integers.Min), domain.Number(integers.Max));
        if (domain is not EnumDomain enumeration)
            return (0, 1);

        // Any set of a [Flags] enum's bits is a value, the sign bit alone included.
        decimal least = decimal.MaxValue, greatest = decimal.MinValue;
        long bits = 0;
        for (int index = 0; index < enumeration.Members.Count; index++)
        {
            long value = enumeration.Members[index].Value;
            least = Math.Min(least, domain.Number(value));
            greatest = Math.Max(greatest, domain.Number(value));
            bits |= value;
        }

        return !enumeration.IsFlags && least <= greatest ? (least, greatest)
            : domain.Number(bits) < 0 ? (long.MinValue, bits & long.MaxValue)
            : (0, domain.Number(bits));
    }

    static FormulaProblem Warn(Comparison comparison, bool outcome, Domain? left, Domain? right, TextRange range, string text)
    {
        string Limits(Reading reading, Domain domain) => $"'{reading.Range.Of(text)}' takes only {domain.Description}";

        string reason = left is null ? "both sides are the same"
            : right is not null ? $"{Limits(comparison.Left, left)} and {Limits(comparison.Right!, right)}"
            : comparison.Constant is null && left.IsNullable ? "null is neither less nor greater than anything"
            : Limits(comparison.Left, left);
        return Warning(outcome, reason, range, text);
    }
}
