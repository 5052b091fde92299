using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    const string UnboundCode = "code that has errors or depends on generated code";
    const string UserDefined = "a user-defined operator or conversion";
    const int LongestQuote = 40;

    /// <summary>The innermost syntax that is being lowered.</summary>
    SyntaxNode? at;

    Location Here => at?.GetLocation() ?? Member.SourceLocation();

    /// <summary>A lambda goes by the member that it is written in.</summary>
    ISymbol Subject => Method is { MethodKind: MethodKind.AnonymousFunction } ? signature.Enclosing!.Subject : Member;

    static string ValueOfType(ITypeSymbol? type) =>
        type is null or IErrorTypeSymbol ? UnboundCode : $"a value of type '{type.KnownName()}'";

    static string Quote(SyntaxNode syntax)
    {
        string text = syntax.ToString(), start = text.Split('\r', '\n')[0];
        start = start.Substring(0, Math.Min(start.Length, LongestQuote));
        return start == text ? $"'{text}'" : $"'{start}...'";
    }

    T At<T>(IOperation operation, Func<T> lower)
    {
        var outer = at;
        at = operation.Syntax;
        var result = lower();
        at = outer;
        return result;
    }

    void At(IOperation operation, Action lower) => At(operation, () =>
    {
        lower();
        return true;
    });

    DeclinedException Uses(string what) => new(Subject, $"uses {what}", Here);

    DeclinedException Uses(string what, ISymbol declaration) => new(Subject, $"uses {what}", declaration.SourceLocation());

    DeclinedException Uses(string what, IOperation operation) => new(Subject, $"uses {what}", operation.Syntax.GetLocation());

    DeclinedException UsesStatic(IFieldSymbol field) => Uses($"the static field '{field.KnownName()}', which is not const");

    DeclinedException Obstructed(ISymbol member, string obstacle) => Uses($"'{member.KnownName()}', which {obstacle}");

    /// <summary>The code breaks a rule of the language. The complaint says what to do about it.</summary>
    DeclinedException Forbidden(ModelProblemKind kind, string complaint) => new(Subject, complaint, Here) { Kind = kind };

    DeclinedException Unsupported(IOperation operation) => operation switch
    {
        IInvalidOperation => Uses(UnboundCode, operation),
        { ConstantValue: { HasValue: true, Value: null } } => Uses(Quote(operation.Syntax), operation),
        ITryOperation { Catches: [var clause, ..] } => AtKeyword(clause, "clause"),
        IUsingOperation or IBranchOperation => AtKeyword(operation, "statement"),
        { Type: { SpecialType: not SpecialType.System_Void } type } when layouts.Of(type) is null => Uses(ValueOfType(type), operation),
        _ => Uses(Quote(operation.Syntax), operation),
    };

    DeclinedException AtKeyword(IOperation operation, string noun)
    {
        var keyword = operation.Syntax.GetFirstToken();
        return new(Subject, $"uses a {keyword.Text} {noun}", keyword.GetLocation());
    }

    /// <summary>Leaves the rest of a step to the real method, should it come here.</summary>
    GiveUp GiveUpOn(string what)
    {
        string reason = $"'{Subject.KnownName()}' uses {what}";
        if (!linker.Reasons.ContainsKey(reason))
            linker.Reasons.Add(reason, Here);
        return new GiveUp(reason);
    }

    Scalar ScalarOf(IOperation operation) => Scalar.Of(operation.Type) ?? throw Unsupported(operation);

    Layout LayoutOf(IOperation operation) => layouts.Of(operation.Type) ?? throw Unsupported(operation);

    Layout LayoutOf(ITypeSymbol? type) => layouts.Of(type) ?? throw Uses(ValueOfType(type));

    void RequireBuiltIn(IMethodSymbol? userOperator)
    {
        if (userOperator is not null)
            throw Uses(UserDefined);
    }
}
