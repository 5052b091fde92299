namespace PiisDsl.Generator.Reading;

/// <summary>What some members of a component may do, with all that they call. It goes by types alone, so no verdict rests on it.</summary>
internal sealed class Footprint
{
    readonly HashSet<ISymbol> seenOnSelf = new(SymbolEqualityComparer.Default);
    readonly HashSet<ISymbol> seenOnOthers = new(SymbolEqualityComparer.Default);
    readonly Queue<(ISymbol Member, bool IsOnSelf)> pending = [];

    /// <summary>The objects that it takes from other instances. To change one is to change its owner.</summary>
    readonly List<(INamedTypeSymbol Owner, INamedTypeSymbol Part)> borrowed = [];
    readonly INamedTypeSymbol component;
    readonly Bodies bodies;

    public Footprint(INamedTypeSymbol component, IEnumerable<ISymbol> members, Compilation compilation, CancellationToken cancellation)
    {
        (this.component, bodies) = (component, new Bodies(compilation, cancellation));
        foreach (var member in members)
            Follow(member, isOnSelf: true);
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var (member, isOnSelf) = pending.Dequeue();
            if (bodies.Of(member) is { } body)
                Bodies.Executed(body).ForEach(operation => Visit(operation, isOnSelf));
        }

        var parts = borrowed.Where(each => each.Part.IsOwnable(compilation, cancellation)).ToList();
        while (parts.Find(each => !Changed.Contains(each.Owner) && Changed.Any(type => MayBe(type, each.Part))).Owner is { } owner)
            Changed.Add(owner);
    }

    /// <summary>The types of the instances whose state it may change, apart from the one that it runs on.</summary>
    public HashSet<INamedTypeSymbol> Changed { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>It has a volatile access or a memory barrier.</summary>
    public bool OrdersMemory { get; private set; }

    /// <summary>False only for a name, or a whole source, that has nothing to do with the order of memory.</summary>
    public static bool IsNamedForOrdering(string text) =>
        text.Contains("Volatile") || text.Contains("volatile") || text.Contains("MemoryBarrier");

    static bool MayBe(INamedTypeSymbol one, INamedTypeSymbol other) =>
        one.IsOrInherits(other) || other.IsOrInherits(one) || one.AllInterfaces.Any(face => face.IsOrInherits(other));

    static bool IsForOrdering(ISymbol member) =>
        member is IFieldSymbol { IsVolatile: true }
        || ((member.ContainingType?.Name == "Volatile" || IsNamedForOrdering(member.Name))
            && member.ContainingNamespace?.DottedName() == "System.Threading");

    static bool MayBeChanged(IOperation storage)
    {
        bool isCollection = storage.Type is { } type && (type is IArrayTypeSymbol || type.IsQueue());
        bool isPartOfOwner = isCollection || storage.Type?.IsValueType == true;
        return storage.Syntax.Parent is RefExpressionSyntax || storage.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == storage,
            IIncrementOrDecrementOperation => true,
            IArgumentOperation argument => isCollection || argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
            IVariableInitializerOperation => isCollection,
            IInvocationOperation { TargetMethod: var method } => isCollection
                ? method.Name is "Enqueue" or "Dequeue" or "TryDequeue" or "Clear"
                : isPartOfOwner && method is { IsReadOnly: false, DeclaringSyntaxReferences: [_, ..] },
            IArrayElementReferenceOperation element => element.ArrayReference == storage && MayBeChanged(element),
            IMemberReferenceOperation part => isPartOfOwner && MayBeChanged(part),
            ITupleOperation tuple => MayBeChanged(tuple),
            _ => false,
        };
    }

    void Visit(IOperation operation, bool isOnSelf)
    {
        if (operation is IParameterReferenceOperation { Parameter: var captured } && captured.IsCaptured() && MayBeChanged(operation))
            Changed.Add(captured.ContainingType);
        var (member, instance) = operation switch
        {
            IInvocationOperation call => (call.TargetMethod, call.Instance),
            IMemberReferenceOperation reference => (reference.Member, reference.Instance),
            IParameterReferenceOperation { Parameter: { RefKind: RefKind.Ref, Type.IsValueType: true } whole } => (whole, operation),
            _ => ((ISymbol?)null, (IOperation?)null),
        };
        if (member is null)
            return;

        isOnSelf &= instance is IInstanceReferenceOperation;
        OrdersMemory |= IsForOrdering(member);
        if (member is not IParameterSymbol && !Bodies.IsStored(member))
            Follow(isOnSelf && instance!.Syntax is not BaseExpressionSyntax ? member.OverrideIn(component) : member, isOnSelf, operation);
        else if (!isOnSelf && instance?.Type is INamedTypeSymbol owner && MayBeChanged(operation))
            Changed.Add(owner);
        else if (!isOnSelf && instance?.Type is INamedTypeSymbol holder && ElementOrSelf(operation.Type) is INamedTypeSymbol part)
            borrowed.Add((holder, part));

        static ITypeSymbol? ElementOrSelf(ITypeSymbol? type) => type is IArrayTypeSymbol array ? ElementOrSelf(array.ElementType) : type;
    }

    /// <param name="use">Tells which accessors of a property run.</param>
    void Follow(ISymbol member, bool isOnSelf, IOperation? use = null)
    {
        ISymbol?[] methods = member is IPropertySymbol property
            ? [property.Getter(), use is not null && MayBeChanged(use) ? property.SetMethod : null]
            : [member];
        foreach (var method in methods.OfType<IMethodSymbol>())
        {
            if (!(isOnSelf ? seenOnSelf : seenOnOthers).Add(method.OriginalDefinition))
                continue;
            pending.Enqueue((method, isOnSelf));
            foreach (var other in isOnSelf ? [] : bodies.Overrides(method))
                pending.Enqueue((other, false));
        }
    }
}
