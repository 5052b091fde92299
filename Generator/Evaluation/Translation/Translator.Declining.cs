using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    const string UnboundCode = "code that has errors or depends on generated code";
    const int LongestQuote = 40;

    static string ValueOfType(ITypeSymbol? type) =>
        type is null or IErrorTypeSymbol ? UnboundCode : $"a value of type '{type.KnownName()}'";

    static string Quote(SyntaxNode syntax)
    {
        string text = syntax.ToString(), start = text.Split('\r', '\n')[0];
        start = start.Substring(0, Math.Min(start.Length, LongestQuote));
        return start == text ? $"'{text}'" : $"'{start}...'";
    }

    DeclinedException Uses(string what, Location location) => new(method, $"uses {what}", location);

    DeclinedException Uses(string what, ISymbol declaration) => Uses(what, declaration.SourceLocation());

    DeclinedException Uses(string what, IOperation operation) => Uses(what, operation.Syntax.GetLocation());

    DeclinedException Unsupported(IOperation operation) => operation switch
    {
        IInvalidOperation => Uses(UnboundCode, operation),
        { ConstantValue: { HasValue: true, Value: null } } => Uses(Quote(operation.Syntax), operation),
        ITryOperation or IForEachLoopOperation or ILockOperation or IUsingOperation or IBranchOperation =>
            Uses($"a {operation.Syntax.GetFirstToken().Text} statement", operation.Syntax.GetFirstToken().GetLocation()),
        { Type: { } type } when WidthOf(type) is null && type.SpecialType != SpecialType.System_Void => Uses(ValueOfType(type), operation),
        _ => Uses(Quote(operation.Syntax), operation),
    };

    Scalar ScalarOf(IOperation operation) => Scalar.Of(operation.Type) ?? throw Unsupported(operation);

    void RequireBuiltIn(IMethodSymbol? userOperator, IOperation operation)
    {
        if (userOperator is not null)
            throw Uses("a user-defined operator or conversion", operation);
    }
}
