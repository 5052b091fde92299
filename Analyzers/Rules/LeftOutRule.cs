using System.Collections.Concurrent;
using PiisDsl.Generator.Pipeline;

namespace PiisDsl.Analyzers;

/// <summary>Reports a template or environment that acts on the state of a model, though no spec is checked in its presence.</summary>
internal sealed class LeftOutRule(Compilation compilation)
{
    readonly ConcurrentDictionary<INamedTypeSymbol, List<INamedTypeSymbol>> neighbours = new(SymbolEqualityComparer.Default);
    List<ModelReading>? models;

    public void Check(SymbolAnalysisContext context)
    {
        var (type, cancellation) = ((INamedTypeSymbol)context.Symbol, context.CancellationToken);
        if (type.Role() is not (TypeRole.Template or TypeRole.Environment) || type.HasAttribute(Attributes.Spec))
            return;
        var all = models ??= [.. compilation.DeclaredTypes(cancellation)
            .Where(other => other.Role() is TypeRole.Template or TypeRole.Composition)
            .Select(other => ModelReader.Read(other, compilation, cancellation))];
        var systems = all.FindAll(model => model.Components.Any(component => component.Type.IsOrInherits(type)));
        if (systems.Exists(system => system.Specs.Count > 0 || system.IsBroken)
            || all.Find(IsActedOn) is not { } affected
            || systems.Exists(IsUsedInCode))
        {
            return;
        }

        var ownEnvironment = type.IsEnvironment() ? type : systems.Find(system => system.Type.IsSameAs(type))?.Environment?.Type;
        bool mayJoin = ownEnvironment is null || affected.Environment?.Type.IsOrInherits(ownEnvironment) != false;
        string message = $"'{type.Name}' acts on the state of '{affected.Type.Name}', but is in no system that has a spec, so the specs of "
            + $"'{affected.Type.Name}' are checked without it. {(mayJoin ? "Put" : "Merge their environments, and put")} the specs "
            + "on a [Composition] that lists both";
        var fix = mayJoin ? CompositionFix.Of(affected, type, compilation, cancellation) : null;
        context.ReportDiagnostic(Catalogue.LeftOut.At(type.Locations[0], message, fix));

        bool IsActedOn(ModelReading model) => model is { Specs.Count: > 0, IsBroken: false }
            && neighbours.GetOrAdd(model.Type, _ => Neighbours.Of(model, compilation, cancellation)).Exists(type.IsSameAs);
    }

    /// <summary>Code that names <c>Type.Model</c> may give it specs of its own.</summary>
    bool IsUsedInCode(ModelReading model) => compilation.SyntaxTrees.Where(tree => FileSummary.Of(tree).Mentioned.Contains(model.Type.Name))
        .SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<MemberAccessExpressionSyntax>())
        .Any(access => access.Name.Identifier.ValueText == GeneratedNames.Model
            && access.Expression.GetLastToken().ValueText == model.Type.Name);
}
