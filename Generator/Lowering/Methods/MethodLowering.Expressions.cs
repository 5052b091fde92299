using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    /// <summary>What stands before each <c>?.</c> that is being lowered.</summary>
    readonly Stack<Binding> accessed = new();

    static bool IsNullLiteral(IOperation operation) => operation switch
    {
        IConversionOperation { OperatorMethod: null } conversion => IsNullLiteral(conversion.Operand),
        _ => operation.ConstantValue is { HasValue: true, Value: null },
    };

    /// <summary>An expression that is a number or an agent, as one node.</summary>
    Code Value(IOperation operation)
    {
        int start = steps.Count;
        return Evaluate(operation) is [var value] ? Close(start, value) : throw Unsupported(operation);
    }

    /// <summary>Runs an expression now, and gives stable cells.</summary>
    Code[] Cells(IOperation operation) =>
        operation.Type is null && IsNullLiteral(operation) ? [Null] : Pin(Evaluate(operation), LayoutOf(operation));

    Code Pinned(IOperation operation) => Cells(operation) is [var value] ? value : throw Unsupported(operation);

    Code Effect(IOperation operation) => Scoped(() => operation switch
    {
        ISimpleAssignmentOperation { IsRef: false, Type: { } type } assignment when IsCollection(type) => Replace(assignment),
        ISimpleAssignmentOperation { Target: IDiscardOperation, Value: IInvocationOperation call } => Effect(call),
        IConditionalAccessOperation access => At(access, () => ConditionalAccess(access, Effect, Nothing)),
        _ => Consume(Evaluate(operation), layouts.Of(operation.Type)),
    });

    Code[] Evaluate(IOperation operation)
    {
        var outer = at;
        at = operation.Syntax;
        var cells = EvaluateHere(operation);
        linker.Size.Spend(cells.Length);
        at = outer;
        return IsTraced && cells is [var value] && layouts.Of(operation.Type) is ScalarLayout { Domain: var domain }
            ? [Marked(value, linker.Marks.OfValue(operation, domain))]
            : cells;
    }

    Code[] EvaluateHere(IOperation operation)
    {
        if (operation is IThrowOperation)
            return [new Throw()];
        if (operation.Type is null && IsNullLiteral(operation))
            return [Null];
        if (operation is IInvocationOperation call)
            return Invocation(call);
        if (operation is IAwaitOperation wait)
            return Await(wait.Operation);

        var layout = LayoutOf(operation);
        if (layout is ScalarLayout && operation.ConstantValue.HasValue && Scalar.TryRead(operation.ConstantValue.Value, out long? constant))
            return [new Number(constant)];

        return operation switch
        {
            ILocalReferenceOperation { Local.IsConst: false } local => Read(BindingOf(local.Local)),
            IParameterReferenceOperation parameter => Read(BindingOf(parameter.Parameter)),
            IInstanceReferenceOperation instance => Read(InstanceOf(instance)),
            IConditionalAccessInstanceOperation => Read(accessed.Peek()),
            IFieldReferenceOperation { Instance: null } field => StaticField(field.Field),
            IFieldReferenceOperation or IArrayElementReferenceOperation => Read(TryLocate(operation) ?? throw Unsupported(operation)),
            IPropertyReferenceOperation property => Property(property),
            IBinaryOperation binary => Binary(binary),
            IUnaryOperation unary => Unary(unary),
            IConversionOperation conversion => Conversion(conversion, layout),
            ISimpleAssignmentOperation { IsRef: false } assignment => TargetOf(assignment.Target).Write(Evaluate(assignment.Value)),
            ICompoundAssignmentOperation assignment => CompoundAssignment(assignment),
            IIncrementOrDecrementOperation step => IncrementOrDecrement(step),
            ICoalesceAssignmentOperation assignment => CoalesceAssignment(assignment, layout),
            IDeconstructionAssignmentOperation assignment => Deconstruction(assignment),
            ICoalesceOperation coalesce => Coalesce(coalesce, layout),
            IConditionalOperation { IsRef: false, WhenFalse: not null } choice =>
                Merge(layout, give => Chain(choice, outcome => give(() => Evaluate(outcome)), layout as ScalarLayout)),
            IConditionalAccessOperation access => Merge(layout, give => ConditionalAccess(
                access, inner => give(() => Convert(Evaluate(inner), LayoutOf(inner), layout)), give(() => Layouts.DefaultOf(layout)))),
            IIsPatternOperation test => [Pattern(test.Pattern, SubjectOf(test.Value))],
            IIsTypeOperation test => [HasType(SubjectOf(test.ValueOperand), test.ValueOperand.Type, test.TypeOperand)],
            ISwitchExpressionOperation choice => SwitchExpression(choice, layout),
            ITupleOperation tuple => [.. tuple.Elements.SelectMany(Cells).Select(Storable)],
            ITupleBinaryOperation comparison => [TupleComparison(comparison)],
            IObjectCreationOperation creation => Creation(creation, layout),
            IWithOperation with when layout is StructLayout => Initialize(Stored(Cells(with.Operand), layout), with.Initializer),
            IDefaultValueOperation => Layouts.DefaultOf(layout),
            _ => throw Unsupported(operation),
        };
    }

    /// <summary>The value of code that branches.</summary>
    /// <param name="branch">Makes that code, given a way to turn the lowering of one outcome into a branch.</param>
    Code[] Merge(Layout layout, Func<Func<Func<Code[]>, Code>, Code> branch)
    {
        if (layout is ScalarLayout)
            return [branch(outcome => Scoped(() => Storable(outcome()[0])))];
        var result = Temporary(layout);
        Emit(branch(outcome => Scoped(() => Assign(result, outcome()))));
        return Seal(result);
    }

    static Code HasValue(Code[] cells, Layout layout) => layout switch
    {
        NullableLayout => cells[0],
        ScalarLayout { Domain.IsNullable: true } => IsNotNull(cells[0]),
        _ => One,
    };

    /// <summary>The value inside a nullable one that is known not to be null.</summary>
    (Code[] Cells, Layout Layout) Unwrap(Code[] cells, Layout layout) =>
        layout is NullableLayout nullable ? ([.. cells.Skip(1)], nullable.Value) : (cells, LayoutOf(layout.Type.WithoutNullable()));

    Code[] Coalesce(ICoalesceOperation coalesce, Layout layout)
    {
        RequireBuiltIn(coalesce.ValueConversion.MethodSymbol);
        if (coalesce.Value.Type is null)
            return Evaluate(coalesce.WhenNull);
        var cells = Cells(coalesce.Value);
        var (value, inner) = Unwrap(cells, LayoutOf(coalesce.Value));
        return Merge(layout, give => If(
            HasValue(cells, LayoutOf(coalesce.Value)), give(() => Convert(value, inner, layout)), give(() => Evaluate(coalesce.WhenNull))));
    }

    Code ConditionalAccess(IConditionalAccessOperation access, Func<IOperation, Code> lower, Code whenNull)
    {
        var subject = SubjectOf(access.Operation);
        var test = IsPresent(subject, access.Operation.Type);
        accessed.Push(Inside(subject));
        var whenPresent = lower(access.WhenNotNull);
        accessed.Pop();
        return If(test, whenPresent, whenNull);
    }

    // Another order of initialization could show a field before it has its value, and a thread of its own never runs the initializer.
    Code[] StaticField(IFieldSymbol field)
    {
        if (field.IsConst)
            throw Uses(UnboundCode);
        if (field.IsReadOnly && source.HasSource(field) && !field.ContainingType.HasStaticConstructor()
            && !field.HasAttribute("System.ThreadStaticAttribute") && !MayBeChangedByInitializer(field)
            && source.InitializerOf(field) is { } syntax && Bind(syntax) is ISymbolInitializerOperation { Value: var value }
            && value.DescendantsAndSelf().All(part => part is not IFieldReferenceOperation { Field.IsConst: false }))
        {
            Code[] cells = [];
            if (Scoped(() => { cells = Cells(value); }) == Nothing && Array.TrueForAll(cells, cell => cell is Number))
                return cells;
        }

        throw UsesStatic(field);
    }

    /// <summary>Within the static initializers of its type, a read-only field is a variable like any other.</summary>
    bool MayBeChangedByInitializer(IFieldSymbol field) => field.ContainingType.GetMembers()
        .Where(member => member.IsStatic && member is not IFieldSymbol { IsConst: true }).Select(source.InitializerOf).OfType<SyntaxNode>()
        .Where(initializer => initializer.DescendantTokens().Any(token => token.ValueText == field.Name))
        .SelectMany(initializer => (Bind(initializer) ?? throw Uses(UnboundCode)).Descendants())
        .Any(use => use is IFieldReferenceOperation reference && reference.Field.OriginalDefinition.IsSameAs(field.OriginalDefinition)
            && MayBeChanged(use));

    static bool MayBeChanged(IOperation variable) => MayBeAssigned(variable) || variable.Parent switch
    {
        IFieldReferenceOperation part => MayBeChanged(part),
        IPropertyReferenceOperation part => MayBeAssigned(part) || MayChangeItsStruct(part.Property.GetMethod),
        IInvocationOperation call => MayChangeItsStruct(call.TargetMethod),
        IConditionalOperation { IsRef: true } or IAddressOfOperation or ISimpleAssignmentOperation { IsRef: true } => true,
        _ => false,
    };

    static bool MayChangeItsStruct(IMethodSymbol? method) =>
        method is { IsReadOnly: false, ContainingType.IsValueType: true } && Scalar.Of(method.ContainingType) is null;
}
