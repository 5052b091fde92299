using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace PiisDsl.Analyzers.Effects;

/// <summary>A member's code as one call sees it: whose storage its <c>this</c>, its parameters and its locals stand for.</summary>
/// <param name="callSite">Where its effects are reported if its own code is no place for that.</param>
internal sealed class Frame(ISymbol member, Holder self, Location? callSite)
{
    public ISymbol Member => member;

    public Location? CallSite => callSite;

    /// <summary>Parameters go by their ordinal, since each part of a partial method and each override has symbols of its own.</summary>
    public SortedDictionary<int, Holder> Parameters { get; } = [];

    /// <summary>The locals, and the parameters of local functions.</summary>
    public Dictionary<ISymbol, Holder> Locals { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The parameters that the call gives constants.</summary>
    public SortedSet<int> Constants { get; } = [];

    /// <summary>Frames of one member with the same key have the same effects.</summary>
    public string Key => $"{self} {string.Join(" ", Parameters)} {string.Join(" ", Constants)}";

    /// <summary>What a variable that is given a value stands for. A struct is copied, except into a writable reference.</summary>
    public Holder Passed(IOperation value, RefKind kind) =>
        kind is RefKind.Ref or RefKind.Out || value.Type?.IsValueType == false ? HolderOf(value) : Holder.None;

    /// <summary>A variable that is pointed at something else may stand for either, so nothing is known of it.</summary>
    public void NoteAssignment(ISimpleAssignmentOperation assignment)
    {
        switch (assignment.Target)
        {
            case ILocalReferenceOperation { Local: var local } when assignment.IsRef || !local.IsRef:
                Locals.Remove(local);
                break;
            case IParameterReferenceOperation { Parameter: var parameter } when assignment.IsRef || parameter.RefKind == RefKind.None:
                _ = IsOfMember(parameter) ? Parameters.Remove(parameter.Ordinal) : Locals.Remove(parameter);
                break;
        }
    }

    public Holder HolderOf(IOperation? operation)
    {
        while (true)
        {
            switch (operation)
            {
                case IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }:
                    return self;
                case IParameterReferenceOperation { Parameter: var parameter } when IsOfMember(parameter):
                    return Parameters.TryGetValue(parameter.Ordinal, out var passed) ? passed : Holder.None;
                case IParameterReferenceOperation { Parameter: var parameter }:
                    return HolderOfLocal(parameter);
                case ILocalReferenceOperation { Local: var local }:
                    return HolderOfLocal(local);
                case IFieldReferenceOperation { Field.IsStatic: true }:
                    return Holder.Static;
                case IPropertyReferenceOperation { Property.IsStatic: true } reference:
                    return Bodies.IsStored(reference.Property) && reference.Type?.IsValueType == false ? Holder.Static : Holder.None;
                case IFieldReferenceOperation field:
                    operation = field.Instance;
                    break;
                case IPropertyReferenceOperation { Type.IsValueType: false, Property: var read } property
                    when read.IsIndexer || Bodies.IsStored(read):
                    operation = property.Instance;
                    break;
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
                    return Holder.None;
            }
        }
    }

    /// <summary>A constant argument may decide what the body does, as in a helper that is passed <c>commit: false</c>.</summary>
    public bool MayBeSteered(IOperation body) => Constants.Count > 0 && body.Descendants().OfType<IConditionalOperation>()
        .SelectMany(conditional => conditional.Condition.DescendantsAndSelf()).OfType<IParameterReferenceOperation>()
        .Any(reference => IsOfMember(reference.Parameter) && Constants.Contains(reference.Parameter.Ordinal));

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

    Holder HolderOfLocal(ISymbol local) => Locals.TryGetValue(local, out var holder) ? holder : Holder.None;
}
