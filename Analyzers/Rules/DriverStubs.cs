using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Generator.Drivers;
using PiisDsl.Generator.Emit;
using PiisDsl.Language.Drivers;
using PiisDsl.Language.Models;

namespace PiisDsl.Analyzers;

/// <summary>Writes a member for each action and each public scalar of a model that its driver lacks.</summary>
/// <param name="location">The name in the declaration that gets them.</param>
internal sealed class DriverStubs(DriverReading driver, Compilation compilation, Location location)
{
    readonly ModelReading model = driver.Model!;
    readonly SemanticModel scope = compilation.GetSemanticModel(location.SourceTree!);

    public SourceFix? Fix()
    {
        var declaration = (TypeDeclarationSyntax)location.SourceTree!.GetRoot().FindToken(location.SourceSpan.Start).Parent!;
        var text = location.SourceTree.GetText();
        var line = text.Lines.GetLineFromPosition(declaration.SpanStart);
        string indent = new([.. line.ToString().TakeWhile(char.IsWhiteSpace)]);
        string newLine = text.ToString().Contains("\r\n") ? "\r\n" : "\n";

        HashSet<string> taken = [driver.Type.Name, .. driver.Type.MembersWithInherited().Select(member => member.Name)];
        string body = $"throw new {NameOf("System.NotImplementedException")}();";
        var stubs = Observations().Concat(Actions()).Where(stub => taken.Add(stub.Name))
            .Select(stub => $"{newLine}{indent}    public {stub.Type} {Code.Identifier(stub.Name)}{stub.Parameters} => {body}{newLine}")
            .ToList();
        if (stubs.Count == 0)
            return null;

        string members = $"{string.Concat(stubs)}{indent}}}";
        var end = declaration.CloseBraceToken.IsKind(SyntaxKind.None) ? declaration.SemicolonToken : declaration.CloseBraceToken;
        string kept = text.ToString(TextSpan.FromBounds(0, end.SpanStart)).TrimEnd();
        string opening = end.IsKind(SyntaxKind.SemicolonToken) ? $"{newLine}{indent}{{" : declaration.Members.Count > 0 ? newLine : "";
        var change = new TextChange(TextSpan.FromBounds(kept.Length, end.Span.End), opening + members);
        return new SourceFix("Add stubs for actions and observations", change);
    }

    IEnumerable<(string Name, string Type, string Parameters)> Observations() =>
        from component in model.Components
        from proposition in component.PropositionPaths
        where proposition.Path is [{ DeclaredAccessibility: Accessibility.Public } member] && !GeneratedNames.IsGenerated(member)
        select (
            proposition.Shape.Name,
            TypeOf(proposition.Path[0].ValueType()!, proposition.Shape.Domain),
            component == model.Environment ? "" : $"({Caller(component.Shape, [])})");

    IEnumerable<(string Name, string Type, string Parameters)> Actions()
    {
        foreach (var action in DriverBinder.Callable(new TransitionSystem(model.Shape)))
        {
            var routine = DriverReader.DeclarationOf(action, model);
            var parameters = routine.Parameters.Where(parameter => parameter.Layout is not null).Select(parameter =>
                $"{TypeOf(parameter.Layout!)} {Code.Identifier(parameter.Symbol.Name)}");
            if (!action.IsSync && action.Owner != model.Shape.EnvironmentIndex)
                parameters = parameters.Prepend(Caller(model.Shape.Templates[action.Owner], routine.Method.Parameters));
            yield return (action.Name, NameOf(routine.Method.ReturnType), $"({string.Join(", ", parameters)})");
        }
    }

    static string Caller(ComponentShape template, IEnumerable<IParameterSymbol> others)
    {
        string name = Signatures.Caller(template).Name;
        while (others.Any(other => other.Name == name))
            name += "Index";
        return $"int {Code.Identifier(name)}";
    }

    // A struct that names agents cannot hold their indexes, so it becomes a tuple.
    string TypeOf(Layout layout) => layout switch
    {
        StructLayout { Fields.Count: 1 } only when HasAgents(only) => TypeOf(only.Fields[0].Layout),
        StructLayout parts when HasAgents(parts) =>
            $"({string.Join(", ", parts.Fields.Select(part => $"{TypeOf(part.Layout)} {part.Name}"))})",
        _ => TypeOf(layout.Type, (layout as ScalarLayout)?.Domain),
    };

    static bool HasAgents(Layout choice) => Flattening.OfChoice("", choice).Any(part => part.Domain.IsReference);

    // A type that is private to the model cannot be named, and the diagnostic for 'int' then says what is wanted.
    string TypeOf(ITypeSymbol type, Domain? values) =>
        values?.IsReference == true ? Signatures.Spell(values)
        : compilation.IsSymbolAccessibleWithin(type, driver.Type) ? NameOf(type)
        : "int";

    string NameOf(string metadataName) => NameOf(compilation.GetTypeByMetadataName(metadataName)!);

    string NameOf(ITypeSymbol type) => type.ToMinimalDisplayString(scope, location.SourceSpan.Start);
}
