using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Language.Formulas.Parsing;

namespace PiisDsl.Analyzers;

/// <summary>Writes a composition of a model and one more type, with copies of the model's specs, below that type.</summary>
internal static class CompositionFix
{
    public static SourceFix Of(ModelReading model, INamedTypeSymbol added, Compilation compilation, CancellationToken cancellation)
    {
        var declaration = added.DeclaringSyntaxReferences[0].GetSyntax(cancellation);
        var scope = compilation.GetSemanticModel(declaration.SyntaxTree);
        int place = declaration.Span.End;
        string prefix = SourceFix.QualifierOf("Composition", scope, place);
        string name = $"{model.Type.Name}With{added.Name}";
        while (!scope.LookupNamespacesAndTypes(place, name: name).IsEmpty)
            name += "_";

        var listed = model.Role == TypeRole.Template ? [model.Type] : model.Components.Select(component => component.Type);
        var types = listed.Append(added).Select(type => $"typeof({type.ToMinimalDisplayString(scope, place)})");
        string[] lines = [$"[{prefix}Composition({string.Join(", ", types)})]", .. model.Specs.Select(Copy), $"partial class {name};"];

        var text = declaration.SyntaxTree.GetText(cancellation);
        string newLine = text.ToString().Contains("\r\n") ? "\r\n" : "\n";
        string indent = string.Concat(text.Lines.GetLineFromPosition(declaration.SpanStart).ToString().TakeWhile(char.IsWhiteSpace));
        string addition = newLine + string.Concat(lines.Select(line => newLine + indent + line));
        return new SourceFix($"Add the composition '{name}'", new TextChange(new TextSpan(place, 0), addition));

        string Copy(SpecReading spec)
        {
            string formula = model.Shape.Templates is [var only] && !added.IsEnvironment() ? Typed(spec.Formula, only.Name) : spec.Formula;
            var options = spec.Attribute.NamedArguments
                .Select(option => $", {option.Key} = {option.Value.ToCSharpString().Replace("PiisDsl.", prefix)}");
            return $"[{prefix}Spec(\"{spec.Name}\", {SymbolDisplay.FormatLiteral(formula, quote: true)}{string.Concat(options)})]";
        }
    }

    /// <summary>Among several templates, each quantifier must say which one it means.</summary>
    static string Typed(string formula, string template)
    {
        try
        {
            return UntypedVariables(Parser.Parse(formula)).OrderByDescending(start => start)
                .Aggregate(formula, (text, start) => text.Insert(start, $"{template} "));
        }
        catch (ParseException)
        {
            return formula;
        }
    }

    static IEnumerable<int> UntypedVariables(Syntax node) => node.Operands.SelectMany(UntypedVariables)
        .Concat(node is QuantifierSyntax { Declarations: [{ Template: null } first, ..] } ? [first.Name.Range.Start] : []);
}
