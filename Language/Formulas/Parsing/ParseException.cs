namespace PiisDsl.Language.Formulas.Parsing;

/// <summary>Ends parsing at the first mistake. It never leaves <see cref="FormulaCompiler"/>.</summary>
internal sealed class ParseException(TextRange range, string message, FormulaProblemKind kind = FormulaProblemKind.Syntax)
    : Exception(message)
{
    public FormulaProblem Problem { get; } = new(kind, range, message);
}
