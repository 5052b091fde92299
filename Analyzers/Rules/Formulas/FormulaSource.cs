using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Language.Formulas;

namespace PiisDsl.Analyzers.Formulas;

/// <summary>The argument that holds a formula. For a literal, it maps the formula's characters to those of the file.</summary>
internal sealed class FormulaSource(string text, ExpressionSyntax argument)
{
    readonly Lazy<TextSpan[]?> characters = new(() => FindCharacters(argument));

    public string Text => text;

    public Location Locate(TextRange range)
    {
        // What is missing at the end is shown at the last character that is there.
        if (range.Length == 0)
            range = new TextRange(text.TrimEnd().Length - 1, 1);
        return range.Start >= 0 && characters.Value is { } spans
            ? Location.Create(argument.SyntaxTree, Cover(spans, range))
            : argument.GetLocation();
    }

    /// <summary>Fixes insert only names and operators, which no kind of literal needs escaped.</summary>
    public SourceFix? Translate(FormulaFix? fix) => fix is not null && characters.Value is { } spans
        ? new SourceFix(fix.Title, [.. fix.Edits.Select(edit => new TextChange(Cover(spans, edit.Range), edit.Replacement))])
        : null;

    static TextSpan[]? FindCharacters(ExpressionSyntax expression)
    {
        while (expression is ParenthesizedExpressionSyntax parenthesized)
            expression = parenthesized.Expression;
        if (expression is not LiteralExpressionSyntax { ContainsDiagnostics: false, Token: var token })
            return null;
        return token.Kind() switch
        {
            SyntaxKind.StringLiteralToken => InQuoted(token),
            SyntaxKind.SingleLineRawStringLiteralToken or SyntaxKind.MultiLineRawStringLiteralToken => InRaw(token),
            _ => null,
        };
    }

    static TextSpan[] InQuoted(SyntaxToken token)
    {
        string source = token.Text, value = token.ValueText;
        bool isVerbatim = source[0] == '@';
        var spans = new TextSpan[value.Length];
        for (int index = 0, position = isVerbatim ? 2 : 1; index < value.Length; index++)
        {
            int width = isVerbatim ? (source[position] == '"' ? 2 : 1) : source[position] == '\\' ? EscapeWidth(source, position) : 1;
            spans[index] = new TextSpan(token.SpanStart + position, width);

            // One \U escape gives both halves of a surrogate pair.
            if (width == 10 && string.CompareOrdinal(source, position + 2, "0000", 0, 4) != 0)
                spans[++index] = new TextSpan(token.SpanStart + position, width);
            position += width;
        }

        return spans;
    }

    static int EscapeWidth(string source, int backslash) => source[backslash + 1] switch
    {
        'u' => 6,
        'U' => 10,
        'x' => 2 + source.Substring(backslash + 2, Math.Min(4, source.Length - backslash - 2)).TakeWhile(Uri.IsHexDigit).Count(),
        _ => 2,
    };

    /// <summary>Each line of the value is the end of a line of the source, so the two are matched from the back.</summary>
    static TextSpan[] InRaw(SyntaxToken token)
    {
        string source = token.Text, value = token.ValueText;
        int position = source.TrimEnd('"').Length;
        if (token.IsKind(SyntaxKind.MultiLineRawStringLiteralToken))
        {
            while (!SyntaxFacts.IsNewLine(source[position]))
                position--;
            position -= source[position] == '\n' && source[position - 1] == '\r' ? 1 : 0;
        }

        var spans = new TextSpan[value.Length];
        for (int index = value.Length - 1; index >= 0; index--)
        {
            position = source.LastIndexOf(value[index], position - 1);
            spans[index] = new TextSpan(token.SpanStart + position, 1);
        }

        return spans;
    }

    TextSpan Cover(TextSpan[] spans, TextRange range)
    {
        if (range.Length > 0)
            return TextSpan.FromBounds(spans[range.Start].Start, spans[range.End - 1].End);
        return new TextSpan(range.Start < text.Length ? spans[range.Start].Start : spans[range.Start - 1].End, 0);
    }
}
