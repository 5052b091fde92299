namespace PiisDsl.Generator.Reading;

internal enum TopologyMember
{
    Next,
    Previous,
    IsFirst,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// <summary>The members that the generator gives a template with a topology.</summary>
internal static class TopologyMembers
{
    /// <summary>The field that holds an agent's place. It is not state.</summary>
    public const string Position = "PiisPosition";

    static readonly Dictionary<string, TopologyMember> ByName = new()
    {
        ["Next"] = TopologyMember.Next,
        ["Previous"] = TopologyMember.Previous,
        ["IsFirst"] = TopologyMember.IsFirst,
        [WellKnownMemberNames.LessThanOperatorName] = TopologyMember.Less,
        [WellKnownMemberNames.LessThanOrEqualOperatorName] = TopologyMember.LessOrEqual,
        [WellKnownMemberNames.GreaterThanOperatorName] = TopologyMember.Greater,
        [WellKnownMemberNames.GreaterThanOrEqualOperatorName] = TopologyMember.GreaterOrEqual,
    };

    public static IEnumerable<string> Names => ByName.Keys.Append(Position);

    /// <summary>Which of them a property, its getter or an operator is; null for any other symbol.</summary>
    public static TopologyMember? Recognise(ISymbol? symbol) =>
        symbol?.Declared() is { } member
        && ByName.TryGetValue(member.Name, out var kind)
        && GeneratedNames.IsGenerated(member)
            ? kind
            : null;
}
