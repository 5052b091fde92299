namespace PiisDsl.Analyzers.Effects;

/// <summary>A member's code as one call sees it: whose storage its <c>this</c>, its parameters and its locals stand for.</summary>
/// <param name="callSite">Where its effects are reported if its own code is no place for that.</param>
internal sealed class Frame(ISymbol member, Holder self, Location? callSite, Bodies bodies)
{
    // The locals, and the parameters of lambdas and local functions.
    readonly Dictionary<ISymbol, Holder> locals = new(SymbolEqualityComparer.Default);

    // The parameters that the call gives constants.
    readonly SortedSet<int> constants = [];

    public ISymbol Member => member;

    public Location? CallSite => callSite;

    /// <summary>Parameters go by their ordinal, since each part of a partial method and each override has symbols of its own.</summary>
    public SortedDictionary<int, Holder> Parameters { get; } = [];

    public Timing Timing { get; init; }

    /// <summary>The member is one of several that a virtual call may run.</summary>
    public bool IsGuess { get; init; }

    /// <summary>Frames of one member with the same key have the same effects.</summary>
    public string Key => $"{self} {Timing} {IsGuess} {string.Join(" ", Parameters)} {string.Join(" ", constants)}";

    /// <summary>How many calls lie between this frame and the one that asked what it returns.</summary>
    public int Depth { get; init; }

    /// <summary>The expression refers to storage that is static, or may be.</summary>
    public bool MayBeStatic(IOperation operation) => StaticFlow.IsReference(operation) && HolderOf(operation).MayBeStatic();

    /// <summary>A variable that a function captures while a static member is initialized lives as long as that member.</summary>
    public bool IsKeptByClosure(IOperation variable)
    {
        if (Timing != Timing.OnceForCode || FunctionAround(variable) is not { } function)
            return false;
        return variable switch
        {
            ILocalReferenceOperation local => !function.IsSameAs(local.Local.ContainingSymbol),
            IParameterReferenceOperation parameter => !function.IsSameAs(parameter.Parameter.ContainingSymbol),
            _ => variable is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance },
        };
    }

    /// <summary>The innermost lambda or local function.</summary>
    public static IMethodSymbol? FunctionAround(IOperation operation)
    {
        for (var outer = operation.Parent; outer is not null; outer = outer.Parent)
        {
            if (((outer as IAnonymousFunctionOperation)?.Symbol ?? (outer as ILocalFunctionOperation)?.Symbol) is { } function)
                return function;
        }

        return null;
    }

    public void TakeArguments(IEnumerable<IArgumentOperation> arguments, Frame caller)
    {
        foreach (var argument in arguments)
        {
            if (argument.Parameter is not { } parameter)
                continue;
            Parameters[parameter.Ordinal] = caller.Passed(argument.Value, parameter.RefKind);
            if (argument.Value.ConstantValue.HasValue)
                constants.Add(parameter.Ordinal);
        }
    }

    /// <summary>The same call, where it is not known which parts of the body run.</summary>
    public Frame Doubted()
    {
        var doubted = new Frame(member, self.Doubted(), callSite, bodies) { Timing = Timing, IsGuess = IsGuess };
        foreach (var parameter in Parameters)
            doubted.Parameters[parameter.Key] = parameter.Value.Doubted();
        return doubted;
    }

    /// <summary>Learns what the variables stand for to which an operation gives values.</summary>
    public void NoteAliases(IOperation operation)
    {
        if (operation is IVariableDeclaratorOperation { Symbol: var local, Initializer.Value: var value })
            locals[local] = Passed(value, local.RefKind);
        else if (operation is IArgumentOperation { Parameter: { } parameter } argument && !IsOfMember(parameter))
            locals[parameter] = Passed(argument.Value, parameter.RefKind);
        else if (operation is ISimpleAssignmentOperation assignment)
            NoteAssignment(assignment);
        foreach (var part in new StaticFlow(this, bodies).PartsIn(operation))
            locals[part] = Holder.PerhapsStatic;
    }

    public Holder HolderOf(IOperation? operation)
    {
        while (true)
        {
            switch (operation)
            {
                case null:
                    return Holder.None;
                case var variable when IsKeptByClosure(variable):
                    return Holder.PerhapsStatic;
                case IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }:
                    return self;
                case IParameterReferenceOperation { Parameter: var parameter } when parameter.IsCaptured():
                    return self;
                case IParameterReferenceOperation { Parameter: var parameter } when IsOfMember(parameter):
                    return Parameters.TryGetValue(parameter.Ordinal, out var passed) ? passed : Holder.None;
                case IParameterReferenceOperation { Parameter: var parameter }:
                    return HolderOfLocal(parameter);
                case ILocalReferenceOperation { Local: var local }:
                    return HolderOfLocal(local);
                case IFieldReferenceOperation { Field.IsStatic: true }:
                    return Holder.Static;
                case IPropertyReferenceOperation { Property.IsStatic: true } reference when Bodies.IsStored(reference.Property):
                    return reference.Type?.IsValueType == false ? Holder.Static : Holder.None;
                case IFieldReferenceOperation field:
                    operation = field.Instance;
                    break;
                case IPropertyReferenceOperation { Type.IsValueType: false, Property: var read } property
                    when read.IsIndexer || Bodies.IsStored(read):
                    operation = property.Instance;
                    break;
                case IArrayElementReferenceOperation { Indices: [{ Type.Name: "Range" }] }:
                    return Holder.None;
                case IArrayElementReferenceOperation element:
                    operation = element.ArrayReference;
                    break;
                case IConversionOperation { OperatorMethod: null, Operand.Type.IsValueType: false } conversion:
                    operation = conversion.Operand;
                    break;
                case IConditionalAccessInstanceOperation:
                    operation = ReceiverOf(operation);
                    break;
                default:
                    return new StaticFlow(this, bodies).Suspect(operation);
            }
        }
    }

    /// <summary>A constant argument may decide what the body does, as in a helper that is passed <c>commit: false</c>.</summary>
    public bool MayBeSteered(IOperation body) => constants.Count > 0 && body.Descendants().OfType<IConditionalOperation>()
        .SelectMany(conditional => conditional.Condition.DescendantsAndSelf()).OfType<IParameterReferenceOperation>()
        .Any(reference => IsOfMember(reference.Parameter) && constants.Contains(reference.Parameter.Ordinal));

    public static bool IsOfMember(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is not IMethodSymbol { MethodKind: MethodKind.LocalFunction or MethodKind.AnonymousFunction };

    static IOperation? ReceiverOf(IOperation placeholder)
    {
        for (var inner = placeholder; inner.Parent is { } outer; inner = outer)
        {
            if (outer is IConditionalAccessOperation access && access.WhenNotNull == inner)
                return access.Operation;
        }

        return null;
    }

    /// <summary>What a variable that is given a value stands for. A struct is copied, except into a writable reference.</summary>
    Holder Passed(IOperation value, RefKind kind) =>
        kind is RefKind.Ref or RefKind.Out || value.Type?.IsValueType == false ? HolderOf(value)
        : value.Type is { IsRefLikeType: true } ? HolderOf(value).Doubted()
        : Holder.None;

    /// <summary>A variable that is pointed at something else may stand for either.</summary>
    void NoteAssignment(ISimpleAssignmentOperation assignment)
    {
        switch (assignment.Target)
        {
            case ILocalReferenceOperation { Local: var local } when assignment.IsRef || !local.IsRef:
                locals[local] = Either();
                break;
            case IParameterReferenceOperation { Parameter: var parameter } when assignment.IsRef || parameter.RefKind == RefKind.None:
                if (IsOfMember(parameter))
                    Parameters[parameter.Ordinal] = Either();
                else
                    locals[parameter] = Either();
                break;
        }

        Holder Either()
        {
            var given = Passed(assignment.Value, assignment.IsRef ? RefKind.Ref : RefKind.None);
            return given.MayBeStatic() ? Holder.PerhapsStatic : HolderOf(assignment.Target).Doubted();
        }
    }

    Holder HolderOfLocal(ISymbol local) => locals.TryGetValue(local, out var holder) ? holder : Holder.None;
}
