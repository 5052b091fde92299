namespace PiisDsl.Language.Formulas.Binding;

internal static class UnknownName
{
    /// <summary>An error that offers the nearest of the names that would do, in its message and as its fix.</summary>
    public static FormulaProblem Among(IEnumerable<string> candidates, string name, TextRange range, string complaint) =>
        Suggesting(Spelling.Nearest(name, candidates), range, complaint);

    public static FormulaProblem Suggesting(string? replacement, TextRange range, string complaint) => replacement is null
        ? new(FormulaProblemKind.UnknownName, range, complaint)
        : new(FormulaProblemKind.UnknownName, range, $"{complaint} Did you mean '{replacement}'?", FormulaFix.Replace(range, replacement));
}
