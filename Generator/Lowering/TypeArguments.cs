namespace PiisDsl.Generator.Lowering;

/// <summary>What the type parameters stand for in one use of generic code. Its body is bound once, and lowered for each use.</summary>
internal sealed record TypeArguments(ValueList<(ITypeParameterSymbol Parameter, ITypeSymbol Type)> Pairs)
{
    public static readonly TypeArguments None = new(ValueList<(ITypeParameterSymbol, ITypeSymbol)>.Empty);

    /// <summary>With those of a method and of the types around it.</summary>
    public TypeArguments With(IMethodSymbol method)
    {
        var ofTypes = method.MethodKind is MethodKind.LocalFunction or MethodKind.AnonymousFunction
            ? []
            : method.ContainingType.SelfAndContainers()
                .SelectMany(type => Pair(type.OriginalDefinition.TypeParameters, type.TypeArguments));
        var own = Pair(method.OriginalDefinition.TypeParameters, method.TypeArguments);
        return new(own.Concat(ofTypes).Concat(Pairs).ToValueList());
    }

    public ITypeSymbol Apply(ITypeSymbol type) => type switch
    {
        _ when Pairs.Count == 0 => type,
        ITypeParameterSymbol => Pairs.FirstOrDefault(pair => pair.Parameter.IsSameAs(type)).Type ?? type,
        INamedTypeSymbol { IsGenericType: true } named => Apply(named),
        _ => type,
    };

    /// <summary>The method that a call in generic code means.</summary>
    public IMethodSymbol Apply(IMethodSymbol method)
    {
        if (Pairs.Count == 0)
            return method;
        var declared = method.ContainingType is { IsGenericType: true } owner
            ? Apply(owner).GetMembers(method.Name).FirstOrDefault(member => member.OriginalDefinition.IsSameAs(method.OriginalDefinition))
            : null;
        var open = declared as IMethodSymbol ?? method.ConstructedFrom;
        return method.Arity == 0 ? open : open.Construct([.. method.TypeArguments.Select(Apply)]);
    }

    /// <summary>Why code cannot be lowered for these types, as the rest of a sentence about it; null if it can.</summary>
    public string? FindObstacle() => Pairs.Select(pair => pair switch
    {
        _ when pair.Parameter.ConstraintTypes.Any(bound => bound.TypeKind != TypeKind.Interface) =>
            $"constrains '{pair.Parameter.Name}' to a class",
        _ when pair.Type.IsNullableValue() && Scalar.Of(pair.Type) is null => $"has a nullable struct for '{pair.Parameter.Name}'",
        _ when Exceeds(pair.Type, Limits.TypeDepth) => $"has type arguments that are nested more than {Limits.TypeDepth} levels deep",
        _ => null,
    }).FirstOrDefault(obstacle => obstacle is not null);

    static IEnumerable<(ITypeParameterSymbol, ITypeSymbol)> Pair(IEnumerable<ITypeParameterSymbol> names, IEnumerable<ITypeSymbol> types) =>
        names.Zip(types, (name, type) => (name, type));

    static bool Exceeds(ITypeSymbol type, int depth) => depth < 0 || (type is INamedTypeSymbol named
        && named.SelfAndContainers().SelectMany(level => level.TypeArguments).Any(argument => Exceeds(argument, depth - 1)));

    INamedTypeSymbol Apply(INamedTypeSymbol type)
    {
        var open = type.ContainingType is { IsGenericType: true } outer
            ? Apply(outer).GetTypeMembers(type.Name, type.Arity)[0]
            : type.OriginalDefinition;
        return type.Arity == 0 ? open : open.Construct([.. type.TypeArguments.Select(Apply)]);
    }
}
