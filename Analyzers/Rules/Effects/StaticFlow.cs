namespace PiisDsl.Analyzers.Effects;

/// <summary>Follows a static object where it is only one of the things that an expression of a frame may stand for.</summary>
internal sealed class StaticFlow(Frame frame, Bodies bodies)
{
    const int DeepestReturn = 3;

    static bool IsReference(ITypeSymbol? type) =>
        type is null or { IsRefLikeType: true } or { IsValueType: false, SpecialType: not SpecialType.System_String };

    public static bool IsReference(IOperation operation) => IsReference(operation.Type)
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
    public IEnumerable<ISymbol> PartsIn(IOperation operation)
    {
        IEnumerable<ISymbol> parts = operation switch
        {
            IForEachLoopOperation loop when frame.MayBeStatic(loop.Collection) => loop.Locals,
            IIsPatternOperation test when frame.MayBeStatic(test.Value) => DeclaredIn(test.Pattern),
            ISwitchOperation choice when frame.MayBeStatic(choice.Value) => choice.Cases.SelectMany(branch => branch.Locals),
            ISwitchExpressionOperation choice when frame.MayBeStatic(choice.Value) => choice.Arms.SelectMany(arm => arm.Locals),
            IInvocationOperation call when call.Arguments.SelectMany(DeclaredIn).Any() && call.ChildOperations.Any(frame.MayBeStatic) =>
                call.Arguments.SelectMany(DeclaredIn),
            _ => [],
        };
        return parts.Where(part => IsReference((part as ILocalSymbol)?.Type ?? part.ValueType()));
    }

    public Holder Suspect(IOperation operation)
    {
        bool mayBeStatic = IsReference(operation) && operation switch
        {
            IObjectCreationOperation or IArrayCreationOperation or ICollectionExpressionOperation => false,
            IDelegateCreationOperation or IWithOperation or IDeclarationExpressionOperation => false,
            IInvocationOperation call when bodies.Of(call.TargetMethod) is { } body =>
                ReturnsStatic(call.TargetMethod, body, call.Instance, call.Arguments),
            IPropertyReferenceOperation read when read.Property.Getter() is { } getter && bodies.Of(getter) is { } body =>
                ReturnsStatic(getter, body, read.Instance, read.Arguments),
            IInvocationOperation call when TrustedMethods.MakesCopy(call.TargetMethod) => false,
            IConditionalOperation { IsRef: true } choice =>
                choice.ChildOperations.Skip(1).Any(branch => frame.HolderOf(branch).MayBeStatic()),
            _ => operation.ChildOperations.Any(frame.MayBeStatic),
        };
        return mayBeStatic ? Holder.PerhapsStatic : Holder.None;
    }

    bool ReturnsStatic(IMethodSymbol method, IOperation body, IOperation? instance, IEnumerable<IArgumentOperation> arguments)
    {
        if (frame.Depth == DeepestReturn)
            return false;
        var callee = new Frame(method, frame.HolderOf(instance), frame.CallSite, bodies) { Depth = frame.Depth + 1 };
        callee.TakeArguments(arguments, caller: frame);
        var operations = Bodies.Executed(body);
        operations.ForEach(callee.NoteAliases);
        return operations.OfType<IReturnOperation>()
            .Where(exit => Frame.FunctionAround(exit) is null)
            .Any(exit => callee.HolderOf(exit.ReturnedValue).MayBeStatic());
    }
}
