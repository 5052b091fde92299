namespace PiisDsl.Generator.Reading;

/// <summary>The type that is being read, and the list that takes its problems.</summary>
internal sealed record ReadingContext(
    INamedTypeSymbol Type, Compilation Compilation, List<ModelProblem> Problems, CancellationToken Cancellation)
{
    public Bodies Bodies { get; } = new(Compilation, Cancellation);

    /// <summary>How many members of structs have been read for the type, each once for every place where it lies.</summary>
    public int PartsRead { get; set; }

    public void Report(ModelProblemKind kind, Location? location, string message)
    {
        var problem = new ModelProblem(kind, location is { IsInSource: true } ? location : Type.Locations[0], $"{message}.", Type);
        if (!Problems.Contains(problem))
            Problems.Add(problem);
    }

    public void Report(ModelProblemKind kind, ISymbol symbol, string message) => Report(kind, symbol.Locations.FirstOrDefault(), message);

    public void ReportIncomplete(ISymbol symbol) => Report(
        ModelProblemKind.Incomplete,
        symbol,
        $"The declaration of '{symbol.Name}' has an error, or relies on code from another source generator, which PiisDsl cannot see");
}
