namespace PiisDsl.Generator;

/// <summary>Says which values can be the keys of a variable: the items of a set, and the keys of a dictionary.</summary>
internal static class Keys
{
    /// <summary>A group has an entry for each combination of its agents, and a dozen agents can be in one.</summary>
    const int MostAgents = 4;

    const int MostValuesInSummary = 256;
    const int MostValuesInOrder = 8;

    /// <summary>The layout of a value as a key, in which a reference is null only if its type says so. Null if it cannot be one.</summary>
    public static Layout? Of(Layout value)
    {
        switch (value)
        {
            case ScalarLayout { Domain.IsReference: true } agent:
                return agent with { Domain = agent.Domain with { IsNullable = References.MayBeNull(agent.Type) } };
            case ScalarLayout { Domain.IsGuid: false }:
                return value;
            case NullableLayout { Type.IsReferenceType: true } record when record.Type.NullableAnnotation != NullableAnnotation.Annotated:
                return Of(record.Value);
            case StructLayout { Width: > 0 } structure and not ObjectLayout:
                var parts = new List<FieldReading>();
                foreach (var field in structure.Fields)
                {
                    if (Of(field.Layout) is not { } part)
                        return null;
                    parts.Add(field with { Layout = part, Offset = FieldReading.End(parts) });
                }

                return new StructLayout(structure.Type, parts);
            default:
                return null;
        }
    }

    /// <summary>The same for the summary of a list, which goes through all keys.</summary>
    public static Layout? OfSummary(Layout item) =>
        Of(item) is { } key && CountAgents(key) <= MostAgents && CountValues(key) <= MostValuesInSummary
            && !DomainsOf(key).Any(part => part.IsUnbounded)
            ? key
            : null;

    /// <summary>The order of a list takes a variable for each pair of items.</summary>
    public static bool CanBeOrdered(Layout key) => CountAgents(key) <= 1 && CountValues(key) <= MostValuesInOrder;

    /// <summary>The combinations of its parts that are neither agents nor integers without a range.</summary>
    public static double CountValues(Layout key) =>
        DomainsOf(key).Where(domain => !domain.IsReference && !domain.IsUnbounded)
            .Aggregate(1.0, (product, domain) => product * domain.Count);

    /// <summary>What to change so that a key compares as its parts do, and is not too large; null if nothing.</summary>
    public static string? FindObstacle(Layout key, ReadingContext context) =>
        CountAgents(key) > MostAgents ? $"put at most {MostAgents} agents into one"
        : TypesIn(key, context).FirstOrDefault(HasOwnEquality) is { } type
            ? $"remove the Equals and GetHashCode that '{type.Name}' declares"
        : null;

    static IEnumerable<Domain> DomainsOf(Layout key) => Flattening.OfChoice("", key).Select(cell => cell.Domain);

    static int CountAgents(Layout key) => DomainsOf(key).Count(domain => domain.IsReference);

    static IEnumerable<INamedTypeSymbol> TypesIn(Layout key, ReadingContext context) => key switch
    {
        StructLayout structure => structure.Fields.SelectMany(field => TypesIn(field.Layout, context)).Prepend((INamedTypeSymbol)key.Type),
        ScalarLayout { Domain.IsReference: true } => context.Compilation.DeclaredTypes(context.Cancellation)
            .Where(type => type.IsOrInherits((INamedTypeSymbol)key.Type)).SelectMany(type => type.SelfAndBases()),
        _ => [],
    };

    static bool HasOwnEquality(INamedTypeSymbol type) => !type.IsTupleType && type.GetMembers().Any(member =>
        member is IMethodSymbol { IsImplicitlyDeclared: false, IsStatic: false }
            && member.Name.Split('.')[^1] is "Equals" or "GetHashCode");
}
