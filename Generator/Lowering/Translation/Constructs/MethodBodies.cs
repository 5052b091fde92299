using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>The body of a method, and how it returns.</summary>
internal sealed class MethodBodies(MethodTranslation translation) : Translator(translation)
{
    static readonly string TooDeep = $"is more than {Limits.Generations} calls deep in calls that pass on a lambda or a local";

    public Code Lower() => Exceptions.Method(Body);

    Code Body()
    {
        var method = Lowered.Method!;
        if (Source.FindObstacle(method) is { } obstacle)
            throw new DeclinedException(method, obstacle);
        if (Lowered.Generation > Limits.Generations)
            throw new DeclinedException(Lowered.Subject, TooDeep);
        if (method.ResultType() is { } type && Layouts.Of(type) is null && OwnedObjects.ResultOf(method) is null)
            throw Here.UsesValueOf(type);
        if (method.MethodKind == MethodKind.Constructor)
            return Constructors.Body(method);
        if (Source.IsAutomatic(method))
            return AutomaticAccessor(method);

        var block = (Source.SyntaxOf(method) is { } syntax ? Variables.Bind(syntax) : null) switch
        {
            IMethodBodyOperation declared => declared.BlockBody ?? declared.ExpressionBody,
            ILocalFunctionOperation local => local.Body,
            IAnonymousFunctionOperation lambda => lambda.Body,
            IBlockOperation { Syntax: ArrowExpressionClauseSyntax } arrow => arrow,
            _ => null,
        };
        if (block is null)
        {
            bool isState = method is { IsStatic: true, AssociatedSymbol: not null };
            throw new DeclinedException(method, isState ? "is static state" : "has no body");
        }

        Variables.DeclareParameters(method);
        return Block(block);
    }

    Code AutomaticAccessor(IMethodSymbol accessor)
    {
        Variables.DeclareParameters(accessor);
        Binding[] arguments = [.. accessor.Parameters.Select(Variables.BindingOf)];
        var cells = Properties.UseBackingField(Variables.This, accessor.ContainingType, accessor, arguments);
        return Lowered.Result is { } result ? Consume(Steps.Write(result, cells), result.Layout) : cells[0];
    }

    public Code Block(IBlockOperation block)
    {
        var methodEnd = Jumps.MethodEnd = new Label(Linker.NewLabel(), 0);
        var returned = Jumps.Returned = Layouts.Of(Lowered.Method!.ResultType()) is { } layout ? Steps.Temporary(layout) : null;

        // Otherwise an await in a try block would have to remember what an earlier call returned.
        if (Lowered.IsAwaited && returned is not null)
            Steps.Assign(returned, Layouts.DefaultOf(returned.Layout));
        var value = Tail(block.Operations, 0);
        if (returned is null)
            return methodEnd.Enclose(value);
        if (Lowered.Result is not { } result)
            return methodEnd.IsUsed ? InOrder(methodEnd.Enclose(returned.Store(0, value)), returned.Load()) : value;
        var handOver = returned.LoadAll().Select((cell, index) => result.Store(index, cell));
        return InOrder([methodEnd.Enclose(value), .. handOver]);
    }

    public Code Return(IOperation? value)
    {
        if (Jumps.MethodEnd is not { } methodEnd)
            throw Here.Unbound();
        if (value is not null && Jumps.Returned is { } returned)
            Steps.Assign(returned, AwaitExpressions.ReturnedBy(value));
        else if (value is not null)
            Steps.Emit(AwaitExpressions.ReturnedBy(value)[0]);
        return Jumps.To(methodEnd);
    }

    /// <summary>Lowers the statements with which the method ends, so that a <c>return</c> among them is a value and no jump.</summary>
    Code Tail(IReadOnlyList<IOperation> statements, int depth) => Steps.Scoped(() =>
    {
        for (int index = 0; index < statements.Count; index++)
        {
            var rest = statements.Skip(index + 1);
            bool isLast = index == statements.Count - 1;
            Aliases.StartStatement();
            switch (depth < Limits.Chain || statements[index] is IUsingDeclarationOperation ? statements[index] : null)
            {
                case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: var value }:
                    Steps.Emit(Here.MarkOf(statements[index]));
                    var cells = value is null ? [Nothing] : AwaitExpressions.ReturnedBy(value);
                    return Lowered.Result is null ? Steps.Storable(cells[0]) : Steps.Scoped(() => Steps.Assign(Jumps.Returned!, cells));
                case IUsingDeclarationOperation:
                    return Statements.LowerAll(statements.Skip(index));
                case IBlockOperation block when isLast:
                    return Tail(block.Operations, depth + 1);
                case IConditionalOperation choice when isLast || AlwaysReturns(choice.WhenTrue):
                    Steps.Emit(Here.MarkOf(choice));
                    IOperation[] otherwise = choice.WhenFalse is null ? [.. rest] : [choice.WhenFalse, .. rest];
                    return If(Expressions.Value(choice.Condition), Tail([choice.WhenTrue], depth + 1), Tail(otherwise, depth + 1));
                default:
                    Steps.Emit(Statements.Lower(statements[index]));
                    break;
            }
        }

        return Nothing;
    });

    static bool AlwaysReturns(IOperation statement) => statement switch
    {
        IBlockOperation { Operations: [.., var last] } => AlwaysReturns(last),
        _ => statement.Kind is OperationKind.Return or OperationKind.Throw,
    };
}
