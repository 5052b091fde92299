using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation;

/// <summary>Where the translation of a method stands, and on whose behalf the code there runs. It words what cannot be lowered.</summary>
internal sealed class Cursor(Linker linker, LoweredMethod lowered)
{
    public const string UnboundCode = "code that has errors or depends on generated code";
    public const string UserDefined = "a user-defined operator or conversion";
    const int LongestQuote = 40;

    /// <summary>The innermost syntax that is being lowered.</summary>
    public SyntaxNode? Syntax { get; set; }

    public Context Context { get; set; } = lowered.Signature.Context;

    public Layouts Layouts { get; } = linker.Layouts.For(lowered.Types);

    public Location Location => Syntax?.GetLocation() ?? lowered.Member.SourceLocation();

    /// <summary>No trace shows a constructor, and a sweep does not stop early where C# would.</summary>
    public bool IsTraced => !Context.IsConstructor && Context.SweepDepth == 0;

    public static string ValueOfType(ITypeSymbol? type) =>
        type is null or IErrorTypeSymbol ? UnboundCode : $"a value of type '{type.KnownName()}'";

    public static string Quote(SyntaxNode syntax)
    {
        string text = syntax.ToString(), start = text.Split('\r', '\n')[0];
        start = start.Substring(0, Math.Min(start.Length, LongestQuote));
        return start == text ? $"'{text}'" : $"'{start}...'";
    }

    public T At<T>(IOperation operation, Func<T> lower)
    {
        var outer = Syntax;
        Syntax = operation.Syntax;
        var result = lower();
        Syntax = outer;
        return result;
    }

    /// <param name="place">Null for the syntax at hand.</param>
    public DeclinedException Uses(string what, Location? place = null) => new(lowered.Subject, $"uses {what}", place ?? Location);

    public DeclinedException Unbound() => Uses(UnboundCode);

    public DeclinedException UsesValueOf(ITypeSymbol? type, ISymbol? declaration = null) =>
        Uses(ValueOfType(type), declaration?.SourceLocation());

    public DeclinedException LacksSource(ISymbol member) => Obstructed(member, "has no source in this project");

    public DeclinedException UsesStatic(IFieldSymbol field) => Uses($"the static field '{field.KnownName()}', which is not const");

    public DeclinedException Obstructed(ISymbol member, string obstacle) => Uses($"'{member.KnownName()}', which {obstacle}");

    /// <summary>The code breaks a rule of the language. The complaint says what to do about it.</summary>
    public DeclinedException Forbidden(ModelProblemKind kind, string complaint) =>
        new(lowered.Subject, complaint, Location) { Kind = kind };

    public DeclinedException BadAwait(string complaint) => Forbidden(ModelProblemKind.BadAwait, complaint);

    public DeclinedException Unsupported(IOperation operation)
    {
        var place = operation.Syntax.GetLocation();
        return operation switch
        {
            IInvalidOperation => Uses(UnboundCode, place),
            { ConstantValue: { HasValue: true, Value: null } } => Uses(Quote(operation.Syntax), place),
            IBranchOperation => Uses("a goto statement", operation.Syntax.GetFirstToken().GetLocation()),
            { Type: { SpecialType: not SpecialType.System_Void } type } when Layouts.Of(type) is null =>
                Uses(ValueOfType(type), place),
            _ => Uses(Quote(operation.Syntax), place),
        };
    }

    /// <summary>Asks for a check that can be made only once every callee is lowered.</summary>
    public void Require(Func<bool> holds, DeclinedException otherwise) => lowered.Conditions.Add((holds, otherwise));

    public void Require(Func<bool> holds, string otherwiseUses) => Require(holds, Uses(otherwiseUses));

    /// <summary>Leaves the rest of a step to the real method, should it come here.</summary>
    public GiveUp GiveUpOn(string what)
    {
        string reason = $"'{lowered.Subject.KnownName()}' uses {what}";
        if (!linker.Reasons.ContainsKey(reason))
            linker.Reasons.Add(reason, Location);
        return new GiveUp(reason);
    }

    public Code MarkOf(IOperation statement) => Marked(Nothing, IsTraced ? linker.Marks.OfStatement(statement) : null);

    public Scalar ScalarOf(IOperation operation) => Scalar.Of(operation.Type) ?? throw Unsupported(operation);

    public Layout LayoutOf(IOperation operation) => Layouts.Of(operation.Type) ?? throw Unsupported(operation);

    public Layout LayoutOf(ITypeSymbol? type) => Layouts.Of(type) ?? throw UsesValueOf(type);

    public void RequireBuiltIn(IMethodSymbol? userOperator)
    {
        if (userOperator is not null)
            throw Uses(UserDefined);
    }
}
