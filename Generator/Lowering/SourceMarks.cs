using System.Text;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

/// <summary>Chooses and numbers what a trace shows of the source: statements, and the values that their branches depend on.</summary>
internal sealed class SourceMarks
{
    const int LongestText = 100;

    readonly Dictionary<(SyntaxNode, OperationKind), int> numbers = [];

    public List<SourceMark> All { get; } = [];

    /// <summary>Null for a statement that a trace does not show.</summary>
    public int? OfStatement(IOperation statement) => !IsShown(statement) ? null : NumberOf((statement.Syntax, statement.Kind), () =>
    {
        var head = HeadOf(statement.Syntax);
        var place = statement.Syntax.SyntaxTree.GetLocation(head);
        return new StatementMark(SourcePlaces.FileOf(place), SourcePlaces.LineOf(place), TextOf(statement.Syntax, head));
    });

    /// <summary>Null unless the expression reads a variable or makes a call, and a branch depends on the result.</summary>
    public int? OfValue(IOperation value, Domain domain)
    {
        bool isRead = value is IMemberReferenceOperation or ILocalReferenceOperation or IParameterReferenceOperation
            or IArrayElementReferenceOperation or IConditionalAccessOperation or IInvocationOperation or IAwaitOperation;
        return isRead && !value.ConstantValue.HasValue && Decides(value) && OfStatement(StatementAround(value)) is { } statement
            ? NumberOf((value.Syntax, value.Kind), () => new ValueMark(statement, TextOf(value.Syntax, value.Syntax.Span), domain))
            : null;
    }

    /// <summary>For a <c>throw</c> or a <c>catch</c>. Its node has the value 0, which a trace shows as the name of the type.</summary>
    public int? OfException(IOperation place, string verb, ITypeSymbol type)
    {
        if (OfStatement(place is ICatchClauseOperation ? place : StatementAround(place)) is not { } statement)
            return null;
        var domain = new EnumDomain(type.Name, new([new EnumMember(type.Name, 0)]), IsFlags: false);
        return NumberOf((place.Syntax, OperationKind.None), () => new ValueMark(statement, verb, domain));
    }

    static bool IsStatement(IOperation operation) =>
        operation is IExpressionStatementOperation or IReturnOperation || operation.Syntax is StatementSyntax;

    static IOperation StatementAround(IOperation operation) =>
        IsStatement(operation) || operation.Parent is null ? operation : StatementAround(operation.Parent);

    // The head of a for and a lambda without braces are parts of the statement around them.
    static bool IsShown(IOperation statement) => statement switch
    {
        IBlockOperation or ITryOperation or ILocalFunctionOperation or IEmptyOperation => false,
        { Syntax: StatementSyntax or CatchClauseSyntax } => true,
        _ => IsStatement(statement) && statement.Syntax.Parent is ArrowExpressionClauseSyntax,
    };

    /// <summary>A bool that is returned counts too, since it decides for the caller, or whether an action is enabled.</summary>
    static bool Decides(IOperation value) => value.Parent switch
    {
        IConditionalOperation choice when choice.Condition == value => true,
        IWhileLoopOperation or IForLoopOperation or ISwitchOperation or ISwitchExpressionOperation or ICaseClauseOperation => true,
        ISwitchExpressionArmOperation arm => arm.Guard == value,
        IReturnOperation => value.Type?.SpecialType == SpecialType.System_Boolean,
        IBinaryOperation or IUnaryOperation or IConversionOperation or ICoalesceOperation or IIsPatternOperation or IIsTypeOperation
            or ITupleOperation or ITupleBinaryOperation or IConditionalOperation { Type: not null } => Decides(value.Parent),
        _ => false,
    };

    /// <summary>The part of a statement that is not another statement.</summary>
    static TextSpan HeadOf(SyntaxNode statement) => statement switch
    {
        DoStatementSyntax loop => TextSpan.FromBounds(loop.WhileKeyword.SpanStart, loop.Span.End),
        SwitchStatementSyntax choice => TextSpan.FromBounds(choice.SpanStart, choice.OpenBraceToken.SpanStart),
        _ => TextSpan.FromBounds(
            statement.SpanStart, statement.ChildNodes().OfType<StatementSyntax>().FirstOrDefault()?.SpanStart ?? statement.Span.End),
    };

    /// <summary>On one line, and without comments.</summary>
    static string TextOf(SyntaxNode syntax, TextSpan span)
    {
        var text = new StringBuilder();
        int end = span.Start;
        foreach (var token in syntax.DescendantTokens(span).Where(token => span.Contains(token.Span)))
        {
            text.Append(token.SpanStart > end ? " " : "");
            if (text.Length + token.Span.Length > LongestText || token.Text.Contains('\n'))
                return $"{text}...";
            text.Append(token.Text);
            end = token.Span.End;
        }

        return text.ToString();
    }

    int NumberOf((SyntaxNode, OperationKind) key, Func<SourceMark> describe)
    {
        if (!numbers.TryGetValue(key, out int number))
        {
            numbers.Add(key, number = All.Count);
            All.Add(describe());
        }

        return number;
    }
}
