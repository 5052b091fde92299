namespace PiisDsl.Language.Formulas;

internal enum FormulaProblemKind
{
    Syntax,
    TooLarge,
    NextTime,
    FreeVariable,
    RepeatedVariable,
    InnerQuantifier,
    Existential,
    PathOutsideA,
    UnknownName,
    UnlikeTypes,
    UnusedVariable,
    UnfairEventuality,
    ConstantComparison,
}

internal sealed record TextEdit(TextRange Range, string Replacement)
{
    public static TextEdit Insert(int position, string text) => new(new TextRange(position, 0), text);
}

/// <param name="Edits">Changes to the formula's text, from left to right.</param>
internal sealed record FormulaFix(string Title, params TextEdit[] Edits)
{
    public static FormulaFix Replace(TextRange range, string text) => new($"Change to '{text}'", new TextEdit(range, text));
}

/// <param name="Range">The offending characters. It is empty only at the end of the text, where something is missing.</param>
/// <param name="Message">Whole sentences that say what is wrong and how to mend it.</param>
internal sealed record FormulaProblem(FormulaProblemKind Kind, TextRange Range, string Message, FormulaFix? Fix = null)
{
    public bool IsError =>
        Kind is not (FormulaProblemKind.UnusedVariable or FormulaProblemKind.UnfairEventuality or FormulaProblemKind.ConstantComparison);
}
