using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PiisDsl.Language;

namespace PiisDsl.Generator.Pipeline;

/// <summary>
/// A declaration that looks like a model's, or a file with <c>[assembly: VerifySpecs]</c>. Two candidates are equal when all that their
/// generated code can depend on is the same, and then the compiler keeps that code. Finding them binds nothing, unlike
/// <c>ForAttributeWithMetadataName</c>, which binds the attributes of every model after every edit.
/// </summary>
internal sealed class Candidate : IEquatable<Candidate>
{
    static readonly string[] AttributeNames = ["Template", "Environment", "Composition", "VerifySpecs"];

    readonly ValueList<SyntaxTree> inputs;
    readonly ImmutableArray<MetadataReference> references;
    readonly CompilationOptions options;
    readonly string? assemblyName;

    // The compiler's cache keeps the older of two equal candidates, which must not keep a whole compilation alive.
    readonly WeakReference<Compilation> compilation;

    Candidate(SyntaxNode declaration, ValueList<SyntaxTree> inputs, Compilation compilation)
    {
        Declaration = declaration;
        this.inputs = inputs;
        (references, options, assemblyName) = (compilation.ExternalReferences, compilation.Options, compilation.AssemblyName);
        this.compilation = new(compilation);
    }

    public SyntaxNode Declaration { get; }

    /// <summary>Available during the run that found this candidate.</summary>
    public Compilation Compilation =>
        compilation.TryGetTarget(out var target) ? target : throw new InvalidOperationException("The candidate has outlived its run.");

    public static ImmutableArray<Candidate> FindAll(Compilation compilation, CancellationToken cancellation)
    {
        List<FileSummary> files = [.. compilation.SyntaxTrees.Select(FileSummary.Of)];
        HashSet<string> names = [.. AttributeNames, .. files.SelectMany(file => file.Aliases)];
        var candidates = ImmutableArray.CreateBuilder<Candidate>();
        SourceGraph? graph = null;
        foreach (var file in files)
        {
            cancellation.ThrowIfCancellationRequested();
            ValueList<SyntaxTree>? inputs = null;
            var marked = file.Attributes.Where(attribute => names.Contains(FileSummary.Stem(attribute.Name.GetLastToken())));
            foreach (var declaration in marked.Select(attribute => attribute.Parent!.Parent!).Distinct())
            {
                if (declaration is TypeDeclarationSyntax or CompilationUnitSyntax)
                    candidates.Add(new Candidate(declaration, inputs ??= (graph ??= new SourceGraph(files)).InputsOf(file), compilation));
            }
        }

        return candidates.ToImmutable();
    }

    public bool Equals(Candidate? other) =>
        other is not null
        && Declaration == other.Declaration
        && inputs.Equals(other.inputs)
        && references.SequenceEqual(other.references)
        && options.Equals(other.options)
        && assemblyName == other.assemblyName;

    public override bool Equals(object? obj) => Equals(obj as Candidate);

    public override int GetHashCode() => Declaration.GetHashCode();
}
