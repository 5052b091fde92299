using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Evaluation.Translation;

/// <summary>
/// Turns one method into closures. Each part lists the operations whose meaning it reproduces exactly, and declines all others.
/// </summary>
internal sealed partial class Translator
{
    static readonly Code Nothing = () => 0;

    readonly Linker linker;
    readonly Execution execution;
    readonly IMethodSymbol method;
    readonly Dictionary<ISymbol, Cell[]> variables = new(SymbolEqualityComparer.Default);
    DeclinedException? failure;

    public Translator(Linker linker, IMethodSymbol method, Instances instances)
    {
        this.linker = linker;
        this.method = method;
        execution = linker.Execution;
        Instances = instances;
        Function = new Function(method, execution);
    }

    public Instances Instances { get; }

    public Function Function { get; }

    public List<Translator> Callees { get; } = [];

    public void Translate()
    {
        if (failure is not null)
            throw failure;
        try
        {
            Function.Body ??= TranslateMethod();
        }
        catch (DeclinedException declined)
        {
            failure = declined;
            throw;
        }
    }

    /// <summary>Why calls of a method cannot be evaluated whatever its body is, as a clause that starts with "which".</summary>
    static string? FindObstacle(IMethodSymbol method, Linker linker) => method switch
    {
        _ when !linker.HasSource(method) => "has no source in this project",
        _ when method.IsPartialMember() || method.AssociatedSymbol.IsPartialMember() => "is partial",
        { ContainingType.TypeKind: TypeKind.Interface } => "belongs to an interface",
        { ContainingType.TypeKind: not (TypeKind.Class or TypeKind.Struct) } => "is an extension member or a delegate",
        { IsGenericMethod: true } or { ContainingType.IsGenericType: true } => "is generic",
        { IsAsync: true } => "is async",
        { IsAbstract: true } or { IsExtern: true } or { IsVararg: true } => "has no ordinary body",
        { RefKind: not RefKind.None } => "returns a reference",
        { ReturnsVoid: true } when method.HasAttributeNamed("ConditionalAttribute") => "is [Conditional]",
        _ when HasStaticConstructor(method.ContainingType) => "belongs to a type with a static constructor",
        _ => null,
    };

    static bool HasStaticConstructor(INamedTypeSymbol type) =>
        type.StaticConstructors.Any(constructor => !constructor.IsImplicitlyDeclared);

    Code TranslateMethod()
    {
        if (FindObstacle(method, linker) is { } obstacle)
            throw new DeclinedException(method, obstacle);

        DeclareSignature();
        if (method.MethodKind == MethodKind.Constructor)
            return Constructor();

        var body = linker.SyntaxOf(method) is { } syntax ? Bind(syntax) : null;
        return body switch
        {
            IMethodBodyOperation declared when (declared.BlockBody ?? declared.ExpressionBody) is { } block => Statement(block),
            ILocalFunctionOperation { Body: { } block } => Statement(block),
            IBlockOperation block when block.Syntax is ArrowExpressionClauseSyntax => Statement(block),
            _ when method is { IsStatic: true, AssociatedSymbol: not null } => throw new DeclinedException(method, "is static state"),
            _ => throw new DeclinedException(method, "has no body"),
        };
    }

    void DeclareSignature()
    {
        var location = method.SourceLocation();
        var parameters = new List<Cell>();
        foreach (var parameter in method.Parameters)
        {
            if (Instances.Arguments[parameter.Ordinal] is not null)
            {
                if (parameter is { Type.IsValueType: true, RefKind: RefKind.None })
                    throw Uses($"a copy of the struct '{parameter.Type.Name}'", parameter);
                if (parameter is { Type.IsValueType: false, RefKind: not RefKind.None })
                    throw Uses("a ref to an object", parameter);
                continue;
            }

            if (parameter.RefKind is not (RefKind.None or RefKind.Ref or RefKind.Out))
                throw Uses("a read-only reference", parameter);
            Function.HasReferences |= parameter.RefKind != RefKind.None;
            parameters.AddRange(CellsOf(parameter, parameter.Type));
        }

        Function.Parameters = [.. parameters];
        int width = method.ReturnsVoid ? 0 : WidthOf(method.ReturnType) ?? throw Uses(ValueOfType(method.ReturnType), location);
        Function.Result = [.. Enumerable.Range(0, width).Select(_ => execution.NewCell())];
    }

    IOperation? Bind(SyntaxNode syntax)
    {
        linker.Sources.Add(syntax);
        var size = SyntaxSize.Of(syntax);
        if (size.Depth > Budget.SyntaxDepth)
            throw new DeclinedException(method, $"is nested more than {Budget.SyntaxDepth} levels deep");
        if (syntax.ContainsDiagnostics && syntax.GetDiagnostics().FirstOrDefault(IsError) is { } error)
            throw Uses(UnboundCode, error.Location);

        execution.Spend((long)size.Nodes * Budget.StepsToTranslateNode);
        Function.Size = new SyntaxSize(Function.Size.Nodes + size.Nodes, Math.Max(Function.Size.Depth, size.Depth));
        return linker.Bind(syntax);

        static bool IsError(Diagnostic diagnostic) => diagnostic.Severity == DiagnosticSeverity.Error;
    }

    /// <summary>The translator of the method that declares a local, parameter or local function.</summary>
    Translator DeclarerOf(ISymbol symbol)
    {
        for (var candidate = this; candidate is not null; candidate = candidate.Instances.Enclosing)
        {
            if (candidate.method.IsSameAs(symbol.ContainingSymbol))
                return candidate;
        }

        // An initializer can declare locals, and is translated as part of the constructor.
        return symbol is ILocalSymbol { ContainingSymbol: not IMethodSymbol } ? this : throw Uses($"the captured '{symbol.Name}'", symbol);
    }

    Cell[] CellsOf(ISymbol variable, ITypeSymbol type)
    {
        var declarer = DeclarerOf(variable);
        if (!declarer.variables.TryGetValue(variable, out var cells))
            declarer.variables.Add(variable, cells = declarer.NewCells(WidthOf(type) ?? throw Uses(ValueOfType(type), variable)));
        return cells;
    }

    Cell[] NewCells(int count)
    {
        var cells = new Cell[count];
        for (int index = 0; index < count; index++)
            cells[index] = Function.NewCell();
        return cells;
    }
}
