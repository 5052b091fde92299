using Microsoft.CodeAnalysis;
using PiisDsl.Language.Tables;

namespace PiisDsl.Generator.Evaluation;

/// <summary>Leaves the work to the real methods. That is always safe, while a guess at what some C# means is not.</summary>
internal sealed class DeclinedException(string reason, Location location) : TabulationStoppedException(reason)
{
    /// <summary>Declines with a complaint about a member, as the rest of a sentence that starts with its name.</summary>
    public DeclinedException(ISymbol member, string complaint, Location? location = null)
        : this($"'{member.KnownName()}' {complaint}", location ?? member.SourceLocation())
    {
    }

    public Location Location { get; } = location;

    public static DeclinedException Unexpected(ISymbol type, Exception exception) =>
        new(type, $"could not be evaluated ({exception.GetType().Name}: {exception.Message.TrimEnd('.')})");
}
