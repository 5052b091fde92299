namespace PiisDsl.Generator.Lowering;

/// <summary>Leaves some code to the real methods. That is always safe, while a guess at what it means is not.</summary>
/// <param name="reason">A clause without a full stop.</param>
internal sealed class DeclinedException(string reason, Location location) : Exception(reason)
{
    /// <summary>Declines with a complaint about a member, as the rest of a sentence that starts with its name.</summary>
    public DeclinedException(ISymbol member, string complaint, Location? location = null)
        : this($"'{member.KnownName()}' {complaint}", location ?? member.SourceLocation())
    {
    }

    public Location Location { get; } = location;

    /// <summary>What it counts as in a model that cannot do without the code.</summary>
    public ModelProblemKind Kind { get; init; } = ModelProblemKind.NotLowerable;

    public static DeclinedException Unexpected(ISymbol member, Exception exception) =>
        new(member, $"could not be evaluated ({exception.GetType().Name}: {exception.Message.TrimEnd('.')})");
}
