using PiisDsl.Generator.Lowering.Translation.Library;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>
/// Chooses the lowering for each kind of expression. It emits the steps that must come first, and returns the cells of the value. Those of
/// a struct are stable. That of a number or an agent may be any code, which the caller must use or pin before it emits more.
/// </summary>
internal sealed class Expressions(MethodTranslation translation) : Translator(translation)
{
    /// <summary>An expression that is a number or an agent, as one node.</summary>
    public Code Value(IOperation operation) =>
        Steps.Close(Steps.Position, Evaluate(operation) is [var value] ? value : throw Here.Unsupported(operation));

    /// <summary>Runs an expression now, and gives stable cells.</summary>
    public Code[] Cells(IOperation operation) =>
        operation.Type is null && operation.IsNullLiteral() ? [Null] : Steps.Pin(Evaluate(operation), Here.LayoutOf(operation));

    public Code Pinned(IOperation operation) => Cells(operation) is [var value] ? value : throw Here.Unsupported(operation);

    public Binding Hold(IOperation operation) => Steps.Hold(layout: Here.LayoutOf(operation), cells: Evaluate(operation));

    public Code Effect(IOperation operation) => Steps.Scoped(() => operation switch
    {
        ISimpleAssignmentOperation { IsRef: false, Type: { } type } assignment when Objects.IsCollection(type) =>
            Allocations.Replace(assignment),
        ISimpleAssignmentOperation { IsRef: false } or ICoalesceAssignmentOperation when Layouts.IsOwned(operation.Type) =>
            Allocations.Replace((IAssignmentOperation)operation),
        ISimpleAssignmentOperation { Target: IDiscardOperation, Value: IInvocationOperation call } => Effect(call),
        IConditionalAccessOperation access => Here.At(access, () => Nullables.ConditionalAccess(access, Effect, Nothing)),
        _ => Consume(Evaluate(operation), Layouts.Of(operation.Type)),
    });

    public Code[] Evaluate(IOperation operation)
    {
        var outer = Here.Syntax;
        Here.Syntax = operation.Syntax;
        var cells = EvaluateHere(operation);
        Linker.Size.Spend(cells.Length);
        Here.Syntax = outer;
        return Here.IsTraced && cells is [var value] && Layouts.Of(operation.Type) is ScalarLayout { Domain: var domain }
            ? [Marked(value, Linker.Marks.OfValue(operation, domain))]
            : cells;
    }

    Code[] EvaluateHere(IOperation operation)
    {
        if (operation is IThrowOperation thrown)
            return [Exceptions.Throw(thrown)];
        if (operation.Type is null && operation.IsNullLiteral())
            return [Null];
        if (operation is IInvocationOperation call)
            return Calls.Invocation(call);
        if (operation is IAwaitOperation wait)
            return AwaitExpressions.Lower(wait.Operation);

        var layout = Here.LayoutOf(operation);
        if (layout is ScalarLayout && operation.ConstantValue.HasValue && Scalar.TryRead(operation.ConstantValue.Value, out long? constant))
            return [new Number(constant)];

        return operation switch
        {
            IInstanceReferenceOperation when layout is NullableLayout && Constructors.IsUnderWay => throw Here.Unsupported(operation),
            _ when Variables.Find(operation) is { } variable => Steps.Read(variable),
            IFieldReferenceOperation { Instance: null } field => StaticFields.Read(field.Field),
            IFieldReferenceOperation or IArrayElementReferenceOperation => Steps.Read(Places.VariableOf(operation)),
            _ when Collections.AsIndexer(operation) is var (receiver, index) => Collections.Indexer(receiver, index).Read(),
            IPropertyReferenceOperation property => Properties.Read(property),
            IBinaryOperation binary => Operators.Binary(binary),
            IUnaryOperation unary => Operators.Unary(unary),
            IConversionOperation conversion => Conversions.Lower(conversion, layout),
            ISimpleAssignmentOperation { IsRef: false } assignment =>
                Assignments.TargetOf(assignment.Target).Write(Evaluate(assignment.Value)),
            ICompoundAssignmentOperation assignment => Assignments.Compound(assignment),
            IIncrementOrDecrementOperation step => Assignments.IncrementOrDecrement(step),
            ICoalesceAssignmentOperation assignment => Nullables.CoalesceAssignment(assignment, layout),
            IDeconstructionAssignmentOperation assignment => Assignments.Deconstruction(assignment),
            ICoalesceOperation coalesce => Nullables.Coalesce(coalesce, layout),
            IConditionalOperation { IsRef: false, WhenFalse: not null } choice =>
                Steps.Merge(layout, give => Branches.Chain(choice, outcome => give(() => Evaluate(outcome)), layout as ScalarLayout)),
            IConditionalAccessOperation access => Steps.Merge(layout, give => Nullables.ConditionalAccess(
                access,
                inner => give(() => Conversions.Convert(Evaluate(inner), Here.LayoutOf(inner), layout)),
                give(() => Layouts.DefaultOf(layout)))),
            IIsPatternOperation test => [Patterns.Match(test.Pattern, SubjectOf(test.Value))],
            IIsTypeOperation test => [Patterns.HasType(SubjectOf(test.ValueOperand), test.ValueOperand.Type, test.TypeOperand)],
            ISwitchExpressionOperation choice => Switches.Expression(choice, layout),
            ITupleOperation tuple => [.. tuple.Elements.SelectMany(Cells).Select(Steps.Storable)],
            ITupleBinaryOperation comparison => [Equalities.OfTuples(comparison)],
            IObjectCreationOperation creation => Constructors.Creation(creation, layout),
            IWithOperation with when layout is not ScalarLayout => Constructors.With(with, layout),
            IDefaultValueOperation => Layouts.DefaultOf(layout),
            _ => throw Here.Unsupported(operation),
        };
    }

    /// <summary>Evaluates what a pattern or <c>?.</c> looks at.</summary>
    public Binding SubjectOf(IOperation operation) => operation.Type switch
    {
        null => throw Here.Unsupported(operation),
        var type when Objects.IsObject(type) => Objects.Bind(operation),
        var type when Layouts.Of(type) is not null => Hold(operation),
        _ => Places.VariableOf(operation),
    };
}
