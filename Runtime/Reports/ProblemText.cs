using PiisDsl.Language.Formulas;

namespace PiisDsl.Reports;

internal static class ProblemText
{
    const int Context = 50;

    /// <summary>Each problem with its position, and the text around it with the place marked.</summary>
    public static string Write(string formula, IReadOnlyList<FormulaProblem> problems) =>
        string.Join('\n', problems.Select(problem => Write(formula, problem)));

    static string Write(string formula, FormulaProblem problem)
    {
        var range = problem.Range;
        int start = Math.Max(range.Start - Context, 0), length = Math.Min(range.Length, Context);
        int end = Math.Min(range.Start + length + Context, formula.Length);
        string excerpt = string.Concat(formula[start..end].Select(character => char.IsWhiteSpace(character) ? ' ' : character));
        string marks = new string(' ', range.Start - start) + new string('^', Math.Max(length, 1));
        return $"{problem.Message} (at position {range.Start})\n  {excerpt}\n  {marks}";
    }
}
