using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Generator.Emit;

namespace PiisDsl.Generator.Pipeline;

/// <summary>A generator does not see its own output, yet the bodies that it reads use <c>Next</c> and <c>&lt;</c>.</summary>
internal static class TopologyPreview
{
    static readonly ConditionalWeakTable<Compilation, Compilation> Known = new();

    /// <summary>The compilation with the members of every topology. It is the same one if it lacks none.</summary>
    public static Compilation Of(Compilation compilation, CancellationToken cancellation)
    {
        bool statesTopology = compilation.SyntaxTrees.SelectMany(tree => FileSummary.Of(tree).Attributes).Any(StatesTopology);
        return statesTopology ? Known.GetValue(compilation, _ => AddMembers(compilation, cancellation)) : compilation;
    }

    static bool StatesTopology(AttributeSyntax attribute) =>
        attribute.ArgumentList is { Arguments: var arguments }
        && arguments.Any(argument => argument.NameEquals?.Name.Identifier.ValueText == TemplateOptions.Topology);

    static Compilation AddMembers(Compilation compilation, CancellationToken cancellation)
    {
        var templates = compilation.DeclaredTypes(cancellation).Where(LacksMembers).ToList();
        if (templates.Count == 0)
            return compilation;

        var writer = FileFrame.Begin([]);
        foreach (var type in templates)
            FileFrame.InType(writer, type, new TopologyEmitter(writer, type).Write);
        var options = (CSharpParseOptions)compilation.SyntaxTrees.First().Options;
        return compilation.AddSyntaxTrees(CSharpSyntaxTree.ParseText(writer.ToString(), options, cancellationToken: cancellation));
    }

    static bool LacksMembers(INamedTypeSymbol type) =>
        TemplateOptions.TopologyRoot(type) is not null
        && TypeRules.IsExtensible(type)
        && !type.GetMembers().Any(member => TopologyMembers.Recognise(member) is not null);
}
