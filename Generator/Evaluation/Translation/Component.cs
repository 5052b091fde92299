using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Evaluation.Running;

namespace PiisDsl.Generator.Evaluation.Translation;

/// <summary>
/// The one instance of a template or environment. Evaluated code can neither create objects nor store references, so which instance an
/// expression means, and its exact type, are known while translating.
/// </summary>
internal sealed class Component
{
    readonly Dictionary<ISymbol, Cell> cells = new(SymbolEqualityComparer.Default);

    /// <param name="state">The fields and the properties with a backing field, in the order of the shape.</param>
    public Component(INamedTypeSymbol type, IEnumerable<ISymbol> state, Execution execution)
    {
        Type = type;
        Fields = [.. state.Select(member => cells[Key(member)] = execution.NewCell())];
    }

    public INamedTypeSymbol Type { get; }

    public Cell[] Fields { get; }

    /// <summary>The cell of a field, or of a property's backing field; null if that is not part of the state.</summary>
    public Cell? CellOf(ISymbol member) => cells.TryGetValue(Key(member), out var cell) ? cell : null;

    static ISymbol Key(ISymbol member) => (member as IFieldSymbol)?.AssociatedSymbol ?? member;
}
