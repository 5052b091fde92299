using System.Collections.Immutable;
using PiisDsl.Generator.Evaluation;

namespace PiisDsl.Generator.Pipeline;

/// <summary>
/// A declaration that looks like a model's or a driver's, or a file with <c>[assembly: VerifySpecs]</c>. Two candidates are equal when
/// all that their generated code can depend on is the same, and then the compiler keeps that code. Finding them binds nothing,
/// unlike <c>ForAttributeWithMetadataName</c>, which binds the attributes of every model after every edit.
/// </summary>
internal sealed class Candidate : IEquatable<Candidate>
{
    static readonly string[] AttributeNames = ["Template", "Environment", "Composition", "VerifySpecs", "Driver"];

    readonly ValueList<SyntaxTree> inputs;
    readonly ImmutableArray<MetadataReference> references;
    readonly CompilationOptions options;
    readonly string? assemblyName;
    readonly Budget budget;

    // The compiler's cache keeps the older of two equal candidates, which must not keep a whole compilation alive.
    readonly WeakReference<Compilation> compilation;

    Candidate(SyntaxNode declaration, ValueList<SyntaxTree> inputs, Budget budget, Compilation compilation)
    {
        Declaration = declaration;
        (this.inputs, this.budget) = (inputs, budget);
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
        var budget = BudgetIn(compilation);
        var candidates = ImmutableArray.CreateBuilder<Candidate>();
        SourceGraph? graph = null;
        foreach (var inFile in MarkedAs(files, AttributeNames).GroupBy(declaration => declaration.SyntaxTree))
        {
            cancellation.ThrowIfCancellationRequested();
            var inputs = (graph ??= new SourceGraph(files)).InputsOf(FileSummary.Of(inFile.Key));
            candidates.AddRange(inFile.Select(declaration => new Candidate(declaration, inputs, budget, compilation)));
        }

        return candidates.ToImmutable();
    }

    /// <summary>What the tables of each model in a project may cost.</summary>
    public static Budget BudgetIn(Compilation compilation) =>
        Budget.ForOneOf(MarkedAs([.. compilation.SyntaxTrees.Select(FileSummary.Of)], "Template", "Composition").Count());

    public bool Equals(Candidate? other) =>
        other is not null
        && Declaration == other.Declaration
        && inputs.Equals(other.inputs)
        && references.SequenceEqual(other.references)
        && options.Equals(other.options)
        && budget == other.budget
        && assemblyName == other.assemblyName;

    public override bool Equals(object? obj) => Equals(obj as Candidate);

    public override int GetHashCode() => Declaration.GetHashCode();

    static IEnumerable<SyntaxNode> MarkedAs(List<FileSummary> files, params string[] attributes)
    {
        HashSet<string> names = [.. attributes, .. files.SelectMany(file => file.Aliases)];
        return files.SelectMany(file => file.Attributes).Where(attribute => names.Contains(FileSummary.Stem(attribute.Name.GetLastToken())))
            .Select(attribute => attribute.Parent!.Parent!).Where(marked => marked is TypeDeclarationSyntax or CompilationUnitSyntax)
            .Distinct();
    }
}
