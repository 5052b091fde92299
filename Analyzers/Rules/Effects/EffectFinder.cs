using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Analyzers.Effects;

/// <summary>
/// Finds the effects of a member and of all that it calls, without running anything. It keeps quiet where it is unsure,
/// since a false alarm would refuse valid code.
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
        var root = new Frame(member, Holder.Own, namedAt);
        foreach (var parameter in (member as IMethodSymbol)?.Parameters ?? [])
            root.Parameters[parameter.Ordinal] = parameter.Type.IsEnvironment() ? Holder.Environment : Holder.None;

        for (Enqueue(root); pending.Count > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            frame = pending.Dequeue();
            if (bodies.Of(frame.Member) is not { } body)
                continue;
            if (frame.MayBeSteered(body))
                frame = new Frame(frame.Member, Holder.None, frame.CallSite);
            var operations = Executed(body);
            operations.ForEach(NoteAlias);
            operations.ForEach(Visit);
        }

        return effects;
    }

    /// <summary>Outermost first, and without recursion, since a long sum is a deep tree.</summary>
    static List<IOperation> Executed(IOperation body)
    {
        var operations = new List<IOperation>();
        for (var stack = new Stack<IOperation>([body]); stack.Count > 0;)
        {
            var operation = stack.Pop();
            operations.Add(operation);
            foreach (var child in operation.ChildOperations.Reverse())
            {
                if (child is not INameOfOperation)
                    stack.Push(child);
            }
        }

        return operations;
    }

    static bool IsOnlyAssigned(IOperation target) => target.Parent is ISimpleAssignmentOperation assignment && assignment.Target == target;

    public static string NameOf(ISymbol member) => member is IMethodSymbol { MethodKind: MethodKind.Constructor }
        ? $"new {member.ContainingType.Name}"
        : $"{member.ContainingType.Name}.{((member as IFieldSymbol)?.AssociatedSymbol ?? member).Name}";

    void NoteAlias(IOperation operation)
    {
        if (operation is IVariableDeclaratorOperation { Symbol: var local, Initializer.Value: var value })
            frame.Locals[local] = frame.Passed(value, local.RefKind);
        else if (operation is IArgumentOperation { Parameter: { } parameter } argument && !Frame.IsOfMember(parameter))
            frame.Locals[parameter] = frame.Passed(argument.Value, parameter.RefKind);
        else if (operation is ISimpleAssignmentOperation assignment)
            frame.NoteAssignment(assignment);
    }

    void Visit(IOperation operation)
    {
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
                if (frame.HolderOf(call.Instance) == Holder.Static && KnownMembers.ChangesReceiver(call.TargetMethod))
                    Add(EffectKind.MutableStatic, call.Instance!.Syntax.ToString(), operation);
                Call(call.TargetMethod, call.Instance, operation, call.Arguments);
                break;
            case IObjectCreationOperation creation:
                Call(creation.Constructor, null, operation, creation.Arguments);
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
            Add(kind, NameOf(member), reference);
        else if (isShared && KnownMembers.IsMutableStorage(member))
            Add(EffectKind.MutableStatic, NameOf(member), reference);
        else if (member.IsStatic && member is not IFieldSymbol { IsConst: true } && Bodies.IsStored(member))
            Enqueue(new Frame(member, Holder.None, Locate(reference)));
        else if (reference is IPropertyReferenceOperation property && !IsOnlyAssigned(reference))
            Call(property.Property.Getter(), reference.Instance, reference, property.Arguments);
        else
            Call(member as IMethodSymbol, reference.Instance, reference);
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
            case ILocalReferenceOperation { Local.IsRef: false } or IParameterReferenceOperation { Parameter.RefKind: RefKind.None }:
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
        if (KnownMembers.OutsideEffect(method) is { } kind)
            Add(kind, NameOf(method), call);

        var self = call is IObjectCreationOperation ? Holder.None : frame.HolderOf(instance);
        var callee = new Frame(self == Holder.Own ? Dispatch(method, instance!) : method, self, Locate(call));
        foreach (var argument in arguments ?? [])
        {
            if (argument.Parameter is not { } parameter)
                continue;
            if (parameter.RefKind is RefKind.Ref or RefKind.Out && method.DeclaringSyntaxReferences.IsEmpty)
                Write(argument.Value, call);
            callee.Parameters[parameter.Ordinal] = frame.Passed(argument.Value, parameter.RefKind);
            if (argument.Value.ConstantValue.HasValue)
                callee.Constants.Add(parameter.Ordinal);
        }

        Enqueue(callee);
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
            _ => EffectKind.MutableStatic,
        };
        if (holder != Holder.None)
            Add(kind, target.Syntax.ToString(), writer);
    }

    void Add(EffectKind kind, string subject, IOperation operation)
    {
        var location = Locate(operation);
        effects.Add(new Effect(kind, subject, location, location == frame.CallSite ? frame.Member.OriginalDefinition : null));
    }

    Location Locate(IOperation operation) => operation.Syntax.GetLocation() is var own && isHome(own) ? own : frame.CallSite ?? own;
}
