using PiisDsl.Generator.Lowering;

namespace PiisDsl.Analyzers.Effects;

/// <summary>
/// Finds the effects of a member and of all that it calls, without running anything. Where it is unsure it says so, with an
/// effect that does not stop a build, since a false alarm must not refuse valid code.
/// </summary>
/// <param name="component">The template or environment that the member runs on.</param>
/// <param name="isHome">The places where an effect may be reported.</param>
internal sealed class EffectFinder(INamedTypeSymbol component, Bodies bodies, Predicate<Location> isHome, CancellationToken cancellation)
{
    readonly Queue<Frame> pending = [];
    readonly Dictionary<ISymbol, HashSet<string>> seen = new(SymbolEqualityComparer.Default);
    readonly List<Effect> effects = [];
    Frame frame = null!;

    /// <param name="namedAt">Where to report if the member is not at home. Without it, its own code will do.</param>
    public List<Effect> Find(ISymbol member, Location? namedAt)
    {
        var root = new Frame(member, Holder.Own, namedAt, bodies);
        foreach (var parameter in (member as IMethodSymbol)?.Parameters ?? [])
            root.Parameters[parameter.Ordinal] = parameter.Type.IsEnvironment() ? Holder.Environment : Holder.None;

        for (Enqueue(root); pending.Count > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            frame = pending.Dequeue();
            if (bodies.Of(frame.Member) is not { } body)
                continue;
            if (frame.MayBeSteered(body))
                frame = frame.Doubted();
            var operations = Bodies.Executed(body);
            operations.ForEach(frame.NoteAliases);
            operations.ForEach(Visit);
        }

        return effects;
    }

    static bool IsOnlyAssigned(IOperation target) => target.Parent is ISimpleAssignmentOperation assignment && assignment.Target == target;

    /// <summary>A value of the type may keep a function, and with it variables that no member shows.</summary>
    static bool MayKeepCode(ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => MayKeepCode(array.ElementType),
        INamedTypeSymbol named when named.TypeArguments.Any(MayKeepCode) => true,
        { TypeKind: TypeKind.Class } => !type.ContainingNamespace.DottedName().StartsWith("System", StringComparison.Ordinal),
        _ => type?.TypeKind is TypeKind.Delegate or TypeKind.Interface,
    };

    static bool HoldsDelegates(ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => HoldsDelegates(array.ElementType),
        INamedTypeSymbol named => named.TypeKind == TypeKind.Delegate || named.TypeArguments.Any(HoldsDelegates),
        _ => false,
    };

    /// <summary>What an operation compares by reference, if it may be any class.</summary>
    static IEnumerable<IOperation> ComparedByReference(IOperation operation) => operation switch
    {
        IInvocationOperation { TargetMethod: { Name: "ReferenceEquals" or "CompareExchange", DeclaringSyntaxReferences: [] } } call =>
            call.Arguments.Select(argument => argument.Value),
        IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals, OperatorMethod: null } test =>
            [test.LeftOperand, test.RightOperand],
        _ => [],
    };

    void CheckIdentity(IOperation operation)
    {
        var operands = ComparedByReference(operation).Select(WithoutCasts).ToList();
        var records = operands.FindAll(operand => operand.Type?.IsValueRecord() == true);
        if (records.Count > 1 && records.Exists(IsState))
            Add(EffectKind.RecordIdentity, operation.Syntax.ToString(), operation);

        static IOperation WithoutCasts(IOperation operand) => operand is IConversionOperation cast ? WithoutCasts(cast.Operand) : operand;

        bool IsState(IOperation operand) => frame.HolderOf(operand) is Holder.Own or Holder.Environment;
    }

    void Visit(IOperation operation)
    {
        CheckIdentity(operation);
        switch (operation)
        {
            case IAssignmentOperation assignment and not ISimpleAssignmentOperation { IsRef: true }:
                Write(assignment.Target, operation);
                Call((operation as ICompoundAssignmentOperation)?.OperatorMethod, null, operation);
                break;
            case IIncrementOrDecrementOperation step:
                Write(step.Target, operation);
                Call(step.OperatorMethod, null, operation);
                break;
            case IInvocationOperation call:
                Call(call.TargetMethod, call.Instance, operation, call.Arguments);
                break;
            case IObjectCreationOperation creation:
                Call(creation.Constructor, null, operation, creation.Arguments);
                foreach (var member in creation.Type?.GetMembers().Where(member => !member.IsStatic && Bodies.IsStored(member)) ?? [])
                    Enqueue(Callee(member, Holder.None, operation));
                break;
            case IDynamicInvocationOperation or IDynamicMemberReferenceOperation or IFunctionPointerInvocationOperation:
                AddUnknown(operation.Syntax.ToString(), operation);
                break;
            case IMemberReferenceOperation reference:
                Read(reference);
                break;
            default:
                var method = (operation as IBinaryOperation)?.OperatorMethod ?? (operation as IUnaryOperation)?.OperatorMethod;
                Call(method ?? (operation as IConversionOperation)?.OperatorMethod, null, operation);
                break;
        }
    }

    void Read(IMemberReferenceOperation reference)
    {
        var member = reference.Member;
        bool isShared = member.IsStatic
            || (reference.Instance?.Type?.IsValueType == false && frame.HolderOf(reference.Instance) == Holder.Static);
        if (KnownMembers.OutsideEffect(member) is { } kind)
            Add(kind, member.KnownName(), reference);
        else if (isShared && KnownMembers.IsMutableStorage(member))
            Add(EffectKind.MutableStatic, member.KnownName(), reference);
        else if (member.IsStatic && member is not IFieldSymbol { IsConst: true } && Bodies.IsStored(member))
            ReadInitializer(reference);
        else if (reference is IPropertyReferenceOperation property && !IsOnlyAssigned(reference))
            Call(property.Property.Getter(), reference.Instance, reference, property.Arguments);
        else
            Call(member as IMethodSymbol, reference.Instance, reference);
    }

    void ReadInitializer(IMemberReferenceOperation reference)
    {
        var member = reference.Member;
        if (HoldsDelegates(reference.Type) && bodies.Of(member) is null)
            AddUnknown(member.KnownName(), reference);
        var timing = MayKeepCode(reference.Type) ? Timing.OnceForCode : Timing.OnceForData;
        Enqueue(new Frame(member, Holder.None, Locate(reference), bodies) { Timing = timing, IsGuess = frame.IsGuess });
    }

    void Write(IOperation target, IOperation writer)
    {
        switch (target)
        {
            case ITupleOperation tuple:
                foreach (var element in tuple.Elements)
                    Write(element, writer);
                break;
            case IPropertyReferenceOperation { Property: var property } reference when property.IsAutoProperty():
                AddWrite(frame.HolderOf(reference.Instance), target, writer);
                break;
            case IPropertyReferenceOperation reference:
                Call(reference.Property.SetMethod, reference.Instance, writer, reference.Arguments);
                break;
            case ILocalReferenceOperation or IParameterReferenceOperation when frame.IsKeptByClosure(target):
                AddWrite(Holder.PerhapsStatic, target, writer);
                break;
            case ILocalReferenceOperation { Local.IsRef: false }:
            case IParameterReferenceOperation { Parameter: { RefKind: RefKind.None } parameter } when !parameter.IsCaptured():
            case IFieldReferenceOperation { Field.IsStatic: true }:
                break;
            default:
                AddWrite(frame.HolderOf(target), target, writer);
                break;
        }
    }

    void Call(IMethodSymbol? method, IOperation? instance, IOperation call, IEnumerable<IArgumentOperation>? arguments = null)
    {
        if (method is null || method.MethodKind == MethodKind.LocalFunction)
            return;
        arguments ??= [];
        if (KnownMembers.OutsideEffect(method) is { } kind)
            Add(kind, method.KnownName(), call);
        else if (!bodies.IsReadable(method))
            CallLibrary(method, instance, call, arguments);

        foreach (var argument in method.DeclaringSyntaxReferences.IsEmpty ? arguments : [])
        {
            if (argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out)
                Write(argument.Value, call);
        }

        // A delegate that a static member keeps also keeps its target.
        bool keepsTarget = call is IMethodReferenceOperation && frame.Timing == Timing.OnceForCode;
        var self = keepsTarget ? Holder.PerhapsStatic : frame.HolderOf(instance);
        Follow(self == Holder.Own ? Dispatch(method, instance!) : method, isGuess: false);
        foreach (var other in self == Holder.Own || instance?.Syntax is BaseExpressionSyntax ? [] : bodies.Overrides(method))
            Follow(other, isGuess: true);

        void Follow(ISymbol target, bool isGuess)
        {
            var callee = Callee(target, self, call, isGuess);
            callee.TakeArguments(arguments, frame);
            Enqueue(callee);
        }
    }

    void CallLibrary(IMethodSymbol method, IOperation? instance, IOperation call, IEnumerable<IArgumentOperation> arguments)
    {
        var receiver = frame.HolderOf(instance);
        var purity = TrustedMethods.PurityOf(method);
        if (receiver is not (Holder.None or Holder.PerhapsStatic) && KnownMembers.ChangesReceiver(method))
            AddWrite(receiver, instance!, call);
        else if (purity == Purity.Unknown)
            AddUnknown(method.KnownName(), call);
        else if (purity == Purity.ChangesOperands && receiver.MayBeStatic())
            AddWrite(Holder.PerhapsStatic, instance!, call);

        foreach (var argument in purity == Purity.Unknown ? [] : arguments)
        {
            if (argument.Parameter is { } parameter && TrustedMethods.WritesThrough(method, parameter) && frame.MayBeStatic(argument.Value))
                AddWrite(Holder.PerhapsStatic, argument.Value, call);
        }
    }

    Frame Callee(ISymbol member, Holder self, IOperation call, bool isGuess = false) =>
        new(member, self, Locate(call), bodies) { Timing = TimingOf(call), IsGuess = frame.IsGuess || isGuess };

    Timing TimingOf(IOperation operation)
    {
        bool isInFunction = operation is IMethodReferenceOperation || Frame.FunctionAround(operation) is not null;
        return frame.Timing == Timing.OnceForCode && isInFunction ? Timing.InSteps : frame.Timing;
    }

    ISymbol Dispatch(IMethodSymbol method, IOperation instance) => instance.Syntax is BaseExpressionSyntax
        ? method
        : (component.FindImplementationForInterfaceMember(method) ?? method).OverrideIn(component);

    void Enqueue(Frame callee)
    {
        var definition = callee.Member.OriginalDefinition;
        if (!seen.TryGetValue(definition, out var keys))
            seen[definition] = keys = [];

        // Helpers that pass their parameters round in many ways must not take exponential time.
        if (keys.Count < 16 && keys.Add(callee.Key))
            pending.Enqueue(callee);
    }

    void AddWrite(Holder holder, IOperation target, IOperation writer)
    {
        var kind = holder switch
        {
            Holder.Own => EffectKind.WritesOwnState,
            Holder.Environment => EffectKind.WritesEnvironment,
            Holder.PerhapsStatic => EffectKind.PerhapsOutside,
            _ => EffectKind.ChangesStaticObject,
        };
        if (holder != Holder.None)
            Add(kind, target.Syntax.ToString(), writer);
    }

    void AddUnknown(string subject, IOperation operation)
    {
        if (TimingOf(operation) == Timing.InSteps)
            Add(EffectKind.UnknownCode, subject, operation);
    }

    void Add(EffectKind kind, string subject, IOperation operation)
    {
        if (frame.IsGuess && kind is EffectKind.WritesOwnState or EffectKind.WritesEnvironment)
            return;
        bool isDoubtful = frame.IsGuess && kind is not (EffectKind.Interleaving or EffectKind.UnknownCode);
        var location = Locate(operation);
        var helper = location == frame.CallSite ? frame.Member.OriginalDefinition : null;
        effects.Add(new Effect(isDoubtful ? EffectKind.PerhapsOutside : kind, subject, location, helper));
    }

    Location Locate(IOperation operation) => operation.Syntax.GetLocation() is var own && isHome(own) ? own : frame.CallSite ?? own;
}
