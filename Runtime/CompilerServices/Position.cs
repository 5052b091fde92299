using System.ComponentModel;

namespace PiisDsl.CompilerServices;

/// <summary>For generated code. Where an agent stands in its template's topology.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Position
{
    internal Position(int index, object? next, object? previous) => (Index, Next, Previous) = (index, next, previous);

    /// <summary>The place, from 0.</summary>
    public int Index { get; }

    /// <summary>The agent after this one.</summary>
    public object? Next { get; }

    /// <summary>The agent before this one.</summary>
    public object? Previous { get; }
}
