using Microsoft.CodeAnalysis.Text;

namespace PiisDsl.Analyzers.Formulas;

/// <summary>Where an option of a spec stands in an attribute or a call, or would stand.</summary>
/// <param name="Label">What precedes the value: <c>Fair = </c> or <c>fair: </c>.</param>
/// <param name="Value">Null if the option is left out.</param>
internal sealed record SpecOption(string Verb, string Label, SyntaxNode? Value, SyntaxNode LastArgument)
{
    public Location Location => (Value ?? LastArgument).GetLocation();

    public SourceFix SetTo(string value)
    {
        var change = Value is null
            ? new TextChange(new TextSpan(LastArgument.Span.End, 0), $", {Label}{value}")
            : new TextChange(Value.Span, value);
        return new SourceFix($"{Verb} {Label}{value}", change);
    }
}
