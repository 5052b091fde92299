namespace PiisDsl.Generator.Reading;

/// <summary>
/// The expression from which a part of the state gets its value in <c>new()</c>, as far as the source shows it plainly. It tells the
/// lengths of arrays and the classes of objects, and binds nothing until one is asked for. Generated code checks both again.
/// </summary>
internal sealed class Origin
{
    const int LongestChain = 16;

    readonly ReadingContext context;
    readonly Lazy<Source?> source;

    Origin(ReadingContext context, Func<Source?> find)
    {
        this.context = context;
        source = new(() => Resolve(find()));
    }

    public int? Length => source.Value?.Expression switch
    {
        IArrayCreationOperation { DimensionSizes: [{ ConstantValue.Value: int length and >= 0 }] } => length,
        IInvocationOperation { TargetMethod: { Name: "Empty", ContainingType.SpecialType: SpecialType.System_Array } } => 0,
        _ => ListedElements()?.Count,
    };

    /// <summary>The class of the object, if it is plainly new.</summary>
    public ITypeSymbol? CreatedType => (source.Value?.Expression as IObjectCreationOperation)?.Type;

    public static Origin Unknown(ReadingContext context) => new(context, () => null);

    /// <summary>Of a field of the component that is being read.</summary>
    public static Origin Of(IFieldSymbol field, IMethodSymbol? constructor, ReadingContext context) =>
        new(context, () => Unknown(context).FindInConstructors(field, new Call(constructor, [], null)));

    public Origin Element(int index) =>
        new(context, () => ListedElements()?.ElementAtOrDefault(index) is { } element ? source.Value! with { Expression = element } : null);

    public Origin Member(IFieldSymbol field) => new(context, () => FindMember(field));

    static Source? Resolve(Source? source) => source?.Expression switch
    {
        IConversionOperation { OperatorMethod: null } conversion => Resolve(source with { Expression = conversion.Operand }),
        IParameterReferenceOperation reference => Resolve(source.Call?.ArgumentFor(reference.Parameter)),
        _ => source,
    };

    static IOperation? LastAssigned(IFieldSymbol field, IEnumerable<IOperation> effects) =>
        effects.OfType<IAssignmentOperation>().SelectMany(assignment => Pairs(assignment.Target, assignment.Value))
            .LastOrDefault(pair => pair.Target is IMemberReferenceOperation { Instance: IInstanceReferenceOperation } target
                && target.Member.OriginalDefinition.IsSameAs(field.Declared().OriginalDefinition)).Value;

    static IEnumerable<(IOperation Target, IOperation Value)> Pairs(IOperation target, IOperation value) =>
        target is ITupleOperation targets && Resolve(new Source(value, null))?.Expression is ITupleOperation values
            ? targets.Elements.Zip(values.Elements, Pairs).SelectMany(pairs => pairs)
            : [(target, value)];

    static IMethodSymbol? PlainConstructor(INamedTypeSymbol? type) =>
        type?.InstanceConstructors.FirstOrDefault(constructor => constructor.Parameters.IsEmpty);

    IReadOnlyList<IOperation>? ListedElements() => source.Value?.Expression switch
    {
        IArrayCreationOperation { Initializer: { } initializer } => initializer.ElementValues,
        ICollectionExpressionOperation list when !list.Elements.OfType<ISpreadOperation>().Any() => list.Elements,
        _ => null,
    };

    Source? FindMember(IFieldSymbol field)
    {
        var owner = source.Value;
        switch (owner?.Expression)
        {
            case ITupleOperation tuple when field.ContainingType.TupleElements.IndexOf(field) is var index and >= 0:
                return tuple.Elements.ElementAtOrDefault(index) is { } element ? owner with { Expression = element } : null;
            case IObjectCreationOperation creation:
                return LastAssigned(field, creation.Initializer?.Initializers ?? []) is { } assigned
                    ? owner with { Expression = assigned }
                    : FindInConstructors(field, new Call(creation.Constructor, creation.Arguments, owner.Call));
            default:
                // An item of a queue, or a struct that starts as null, has the lengths that the struct gives itself.
                return FindInConstructors(field, new Call(PlainConstructor(field.ContainingType), [], null));
        }
    }

    /// <summary>The last assignment among the statements of a constructor or of those that it calls, or else the initializer.</summary>
    Source? FindInConstructors(IFieldSymbol field, Call call)
    {
        for (int link = 0; link < LongestChain && call.Constructor is { } constructor; link++)
        {
            var body = context.Bodies.Bind(constructor.Declaration(context.Cancellation)) as IConstructorBodyOperation;
            var statements = (body?.BlockBody ?? body?.ExpressionBody)?.Operations ?? [];
            var effects = statements.OfType<IExpressionStatementOperation>().Select(statement => statement.Operation);
            if (LastAssigned(field, effects) is { } assigned)
                return new Source(assigned, call);

            var next = body?.Initializer?.DescendantsAndSelf().OfType<IInvocationOperation>().FirstOrDefault();
            bool isOwn = constructor.ContainingType.IsSameAs(field.ContainingType);
            if (isOwn && next?.TargetMethod.ContainingType.IsSameAs(constructor.ContainingType.OriginalDefinition) != true)
                break;
            call = new Call(next?.TargetMethod ?? PlainConstructor(constructor.ContainingType.BaseType), next?.Arguments ?? [], call);
        }

        return FindInitializer(field, call);
    }

    Source? FindInitializer(IFieldSymbol field, Call call)
    {
        if (field.CapturedParameter() is { } captured)
            return call.ArgumentFor(captured);
        var declaration = field.Declared().Declaration(context.Cancellation);
        if (declaration is ParameterSyntax)
        {
            var positional = call.Constructor?.Parameters.FirstOrDefault(parameter => parameter.Name == field.Declared().Name);
            return positional is null ? null : call.ArgumentFor(positional);
        }

        return context.Bodies.Bind(declaration.Initializer()) is ISymbolInitializerOperation found ? new Source(found.Value, call) : null;
    }

    /// <param name="Call">The call of the constructor whose parameters the expression may name.</param>
    sealed record Source(IOperation Expression, Call? Call);

    sealed record Call(IMethodSymbol? Constructor, IReadOnlyList<IArgumentOperation> Arguments, Call? Caller)
    {
        public Source? ArgumentFor(IParameterSymbol parameter) =>
            Arguments.FirstOrDefault(argument => parameter.OriginalDefinition.IsSameAs(argument.Parameter?.OriginalDefinition)) is { } found
                ? new Source(found.Value, Caller)
                : null;
    }
}
