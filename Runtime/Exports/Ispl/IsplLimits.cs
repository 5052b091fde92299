using static System.FormattableString;

namespace PiisDsl.Exports.Ispl;

/// <summary>Refuses exports that would take long to write and that MCMAS could not read.</summary>
internal static class IsplLimits
{
    const int MaxCharacters = 20_000_000;
    const int MaxRows = 1_000_000;
    const int MaxSteps = 10_000;
    const int MaxCases = 10_000_000;

    public static void CheckLength(long characters) =>
        Check(characters, MaxCharacters, "characters. Export fewer agents, or a smaller model or formula");

    public static void CheckRows(long rows) => Check(rows, MaxRows, "local transitions. Narrow the ranges of the model's fields");

    public static void CheckSteps(long steps) => Check(steps, MaxSteps, "actions. Narrow the ranges of the choices or the environment");

    public static void CheckGuards(long cases) =>
        Check(cases, MaxCases, "pairs of an action and a local state. Narrow the ranges of the fields or the choices");

    public static void CheckValuePairs(long pairs) =>
        Check(pairs, MaxCases, "cases in one comparison between agents. Compare propositions with fewer values");

    static void Check(long count, int limit, string rest)
    {
        if (count > limit)
            throw new NotSupportedException(Invariant($"The ISPL export would have more than {limit:N0} {rest}."));
    }
}
