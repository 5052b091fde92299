using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Analyzers.Effects;

// Follows a static object where it is only one of the things that an expression may stand for.
internal sealed partial class Frame
{
    const int DeepestReturn = 3;

    /// <summary>How many calls lie between this frame and the one that asked what it returns.</summary>
    int Depth { get; init; }

    /// <summary>The expression refers to storage that is static, or may be.</summary>
    public bool MayBeStatic(IOperation operation) => IsReference(operation) && HolderOf(operation).MayBeStatic();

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

    static bool IsReference(ITypeSymbol? type) =>
        type is null or { IsRefLikeType: true } or { IsValueType: false, SpecialType: not SpecialType.System_String };

    static bool IsReference(IOperation operation) => IsReference(operation.Type)
        || operation is IInvocationOperation { TargetMethod.ReturnsByRef: true }
        || operation is IPropertyReferenceOperation { Property.ReturnsByRef: true }
        || operation is IConditionalOperation { IsRef: true };

    static IEnumerable<ISymbol> DeclaredIn(IOperation operation) => operation.DescendantsAndSelf()
        .Select(inner => inner switch
        {
            IDeclarationPatternOperation pattern => pattern.DeclaredSymbol,
            IRecursivePatternOperation pattern => pattern.DeclaredSymbol,
            ILocalReferenceOperation { IsDeclaration: true } local => local.Local,
            _ => null,
        })
        .OfType<ISymbol>();

    static IEnumerable<ISymbol> DeclaredIn(IArgumentOperation argument) => argument.Value switch
    {
        IDelegateCreationOperation { Target: IAnonymousFunctionOperation lambda } => lambda.Symbol.Parameters,
        IDeclarationExpressionOperation declaration => DeclaredIn(declaration),
        _ => [],
    };

    /// <summary>Variables that take their values out of a static object may stand for its parts.</summary>
    void NoteParts(IOperation operation)
    {
        IEnumerable<ISymbol> parts = operation switch
        {
            IForEachLoopOperation loop when MayBeStatic(loop.Collection) => loop.Locals,
            IIsPatternOperation test when MayBeStatic(test.Value) => DeclaredIn(test.Pattern),
            ISwitchOperation choice when MayBeStatic(choice.Value) => choice.Cases.SelectMany(branch => branch.Locals),
            ISwitchExpressionOperation choice when MayBeStatic(choice.Value) => choice.Arms.SelectMany(arm => arm.Locals),
            IInvocationOperation call when call.Arguments.SelectMany(DeclaredIn).Any() && call.ChildOperations.Any(MayBeStatic) =>
                call.Arguments.SelectMany(DeclaredIn),
            _ => [],
        };
        foreach (var part in parts.Where(part => IsReference((part as ILocalSymbol)?.Type ?? part.ValueType())))
            locals[part] = Holder.PerhapsStatic;
    }

    Holder Suspect(IOperation operation)
    {
        bool mayBeStatic = IsReference(operation) && operation switch
        {
            IObjectCreationOperation or IArrayCreationOperation or ICollectionExpressionOperation => false,
            IDelegateCreationOperation or IWithOperation or IDeclarationExpressionOperation => false,
            IInvocationOperation call when bodies.Of(call.TargetMethod) is { } body =>
                ReturnsStatic(call.TargetMethod, body, call.Instance, call.Arguments),
            IPropertyReferenceOperation read when read.Property.Getter() is { } getter && bodies.Of(getter) is { } body =>
                ReturnsStatic(getter, body, read.Instance, read.Arguments),
            IInvocationOperation call when KnownMembers.MakesCopy(call.TargetMethod) => false,
            IConditionalOperation { IsRef: true } choice => choice.ChildOperations.Skip(1).Any(branch => HolderOf(branch).MayBeStatic()),
            _ => operation.ChildOperations.Any(MayBeStatic),
        };
        return mayBeStatic ? Holder.PerhapsStatic : Holder.None;
    }

    bool ReturnsStatic(IMethodSymbol method, IOperation body, IOperation? instance, IEnumerable<IArgumentOperation> arguments)
    {
        if (Depth == DeepestReturn)
            return false;
        var callee = new Frame(method, HolderOf(instance), CallSite, bodies) { Depth = Depth + 1 };
        callee.TakeArguments(arguments, caller: this);
        var operations = Bodies.Executed(body);
        operations.ForEach(callee.NoteAliases);
        return operations.OfType<IReturnOperation>()
            .Where(exit => FunctionAround(exit) is null)
            .Any(exit => callee.HolderOf(exit.ReturnedValue).MayBeStatic());
    }
}
