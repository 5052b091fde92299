using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary>
/// Turns one method into a procedure. Each part lists the operations whose meaning it reproduces exactly, and declines all others.
/// Lowering an expression emits the steps that must come first, and returns its cells. Those of a struct are stable. That of a number or
/// an agent may be any code, which the caller must use or pin before it emits more.
/// </summary>
internal sealed partial class MethodLowering
{
    readonly Linker linker;
    readonly Signature signature;
    readonly Layouts layouts;
    readonly Registers registers;
    readonly SourceReader source;
    readonly List<Code> steps = [];
    readonly List<(Func<bool> Holds, DeclinedException Otherwise)> conditions = [];
    readonly int generation;
    Context context;
    Code? body;
    DeclinedException? failure;

    public MethodLowering(Linker linker, Signature signature, int id)
    {
        this.linker = linker;
        this.signature = signature;
        (layouts, registers, source) = (linker.Layouts, linker.Registers, linker.Source);
        context = signature.Context;
        Id = id;
        generation = 1 + signature.Arguments.Select(GenerationOf).Append(signature.Enclosing?.generation ?? 0).Max();
        if (id >= 0 && signature.Member is IMethodSymbol method && layouts.Of(ResultTypeOf(method)) is { } layout and not ScalarLayout)
            Result = registers.Add(layout, null, this, context.SweepDepth).Storage;
    }

    /// <summary>Its index among the procedures of the linker.</summary>
    public int Id { get; }

    public ISymbol Member => signature.Member;

    public Code Body => body!;

    public List<int> Parameters { get; } = [];

    public List<RegisterGroup> Locals { get; } = [];

    public List<MethodLowering> Callees { get; } = [];

    public IEnumerable<int> ResultCells => Result is null ? [] : Enumerable.Range(Result.Starts[0].Index, Result.Layout.Width);

    /// <summary>Holds a returned struct until the next call.</summary>
    Storage? Result { get; }

    IMethodSymbol? Method => signature.Member as IMethodSymbol;

    public void Lower() => LowerOnce(LowerMethod);

    /// <summary>Checks what could not be known before every callee was lowered.</summary>
    public void CheckConditions()
    {
        foreach (var (holds, otherwise) in conditions)
        {
            if (!holds())
                throw otherwise;
        }

        conditions.Clear();
    }

    void LowerOnce(Func<Code> lower)
    {
        try
        {
            body ??= failure is null ? Scoped(lower) : throw failure;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            failure = exception is TooLargeException
                ? Uses(exception.Message)
                : exception as DeclinedException ?? DeclinedException.Unexpected(Member, exception);
            throw failure;
        }
    }

    int GenerationOf(Binding? binding) => binding switch
    {
        Known known => registers.ReadBy(known.Value)?.Owner?.generation ?? 0,
        Storage { Owner: null, Starts: [var start] } => registers[start.Index].Owner?.generation ?? 0,
        Closure closure => Math.Max(closure.Enclosing?.generation ?? 0, GenerationOf(closure.Receiver)),
        _ => 0,
    };

    Code LowerMethod()
    {
        var method = Method!;
        if (source.FindObstacle(method) is { } obstacle)
            throw new DeclinedException(method, obstacle);
        if (generation > Limits.Generations)
            throw new DeclinedException(method, $"is more than {Limits.Generations} calls deep in calls that pass on a lambda or a local");
        if (ResultTypeOf(method) is { } type && layouts.Of(type) is null)
            throw Uses(ValueOfType(type));
        if (method.MethodKind == MethodKind.Constructor)
            return Constructor(method);
        if (source.IsAutomatic(method))
            return AutomaticAccessor(method);

        var block = (source.SyntaxOf(method) is { } syntax ? Bind(syntax) : null) switch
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

        DeclareParameters(method);
        return MethodBody(block);
    }

    Code AutomaticAccessor(IMethodSymbol accessor)
    {
        DeclareParameters(accessor);
        var storage = MemberOf(This, accessor.ContainingType, accessor.AssociatedSymbol!);
        if (accessor.Parameters is [var value])
            return Consume(Write(storage, Read(BindingOf(value))), storage.Layout);
        return Result is null ? Read(storage)[0] : Consume(Write(Result, Read(storage)), Result.Layout);
    }

    IOperation? Bind(SyntaxNode syntax)
    {
        var size = SyntaxSize.Of(syntax);
        if (size.Depth > Limits.SyntaxDepth)
            throw new DeclinedException(Member, $"is nested more than {Limits.SyntaxDepth} levels deep");
        if (size.Links > Limits.ChainLinks)
            throw new DeclinedException(Member, $"chains more than {Limits.ChainLinks} conditions with else if, ?:, && or ||");
        if (syntax.ContainsDiagnostics && syntax.GetDiagnostics().FirstOrDefault(IsError) is { } error)
            throw new DeclinedException(Member, $"uses {UnboundCode}", error.Location);

        linker.Syntax.Spend(size.Nodes);
        var operation = source.Bind(syntax);
        NoteAssignments(operation);
        return operation;

        static bool IsError(Diagnostic diagnostic) => diagnostic.Severity == DiagnosticSeverity.Error;
    }

    void Emit(Code step)
    {
        linker.Size.Spend(1);
        steps.Add(step);
    }

    /// <summary>The steps that a piece of lowering emits, and then the code that it returns, as one node.</summary>
    Code Scoped(Func<Code> lower)
    {
        int start = steps.Count;
        return Close(start, lower());
    }

    Code Scoped(Action lower)
    {
        int start = steps.Count;
        lower();
        return steps.Count == start ? Nothing : Close(start, null);
    }

    Code Close(int start, Code? value)
    {
        linker.Size.Spend(1);
        if (value is not null && steps.Count == start)
            return value;
        var taken = steps.GetRange(start, steps.Count - start);
        steps.RemoveRange(start, taken.Count);
        return InOrder(value is null ? taken : [.. taken, value]);
    }

    /// <summary>What is left to run of an expression whose value is not needed.</summary>
    static Code Consume(Code[] cells, Layout? layout) => layout is null or ScalarLayout ? cells[0] : Nothing;

    void Require(Func<bool> holds, string otherwiseUses) => conditions.Add((holds, Uses(otherwiseUses)));
}
