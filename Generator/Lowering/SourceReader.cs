using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Generator.Lowering.Translation;

namespace PiisDsl.Generator.Lowering;

/// <summary>Finds and binds the syntax of members.</summary>
internal sealed class SourceReader(ISymbol modelType, Compilation compilation, CancellationToken cancellation)
{
    readonly Bodies bodies = new(compilation, cancellation);
    readonly Allowance nodes = new(modelType, Limits.SyntaxNodes, "nodes of syntax", cancellation);

    public Compilation Compilation => compilation;

    /// <summary>In an editor, a member of another project has syntax too; in a build it has not, and both must generate the same.</summary>
    public bool HasSource(ISymbol symbol) => symbol.IsDeclaredIn(compilation);

    public SyntaxNode? SyntaxOf(ISymbol symbol) => symbol.Declaration(cancellation);

    /// <param name="member">Is declined if the syntax has errors, or is too deep to bind safely.</param>
    public IOperation? Bind(SyntaxNode syntax, ISymbol member)
    {
        var size = SyntaxSize.Of(syntax);
        if (size.Depth > Limits.SyntaxDepth)
            throw new DeclinedException(member, $"is nested more than {Limits.SyntaxDepth} levels deep");
        if (size.Links > Limits.ChainLinks)
            throw new DeclinedException(member, $"chains more than {Limits.ChainLinks} conditions with else if, ?:, && or ||");
        if (syntax.GetDiagnostics().FirstOrDefault(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error) is { } error)
            throw new DeclinedException(member, $"uses {Cursor.UnboundCode}", error.Location);

        nodes.Spend(size.Nodes);
        return bodies.ModelOf(syntax).GetOperation(syntax, cancellation);
    }

    /// <summary>Where the declarations of its type name a field.</summary>
    public IEnumerable<IOperation> UsesOf(IFieldSymbol field) =>
        from part in field.ContainingType.DeclaringSyntaxReferences
        from name in part.GetSyntax(cancellation).DescendantNodes().OfType<IdentifierNameSyntax>()
        where name.Identifier.ValueText == field.Name
        let whole = name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : (SyntaxNode)name
        let use = Bind(whole, field)
        where use is IFieldReferenceOperation reference && reference.Field.OriginalDefinition.IsSameAs(field.OriginalDefinition)
        select use;

    public EqualsValueClauseSyntax? InitializerOf(ISymbol? member) =>
        member is null ? null : SyntaxOf(member).Initializer() ?? InitializerOf((member as IPropertySymbol)?.PartialImplementationPart);

    /// <summary>The accessor does nothing but read or write the backing field of its property.</summary>
    public bool IsAutomatic(IMethodSymbol accessor) =>
        accessor is { AssociatedSymbol: IPropertySymbol property, IsAbstract: false, IsExtern: false, IsStatic: false }
        && !property.IsPartialMember()
        && HasSource(accessor)
        && SyntaxOf(accessor) is ParameterSyntax or AccessorDeclarationSyntax { Body: null, ExpressionBody: null };

    /// <summary>Why calls of a method cannot be lowered whatever its body is, as a clause that starts with "which".</summary>
    public string? FindObstacle(IMethodSymbol method) => method switch
    {
        _ when !HasSource(method) => "has no source in this project",
        _ when method.IsPartialMember() || method.AssociatedSymbol.IsPartialMember() => "is partial",
        { ContainingType.TypeKind: TypeKind.Interface } => "belongs to an interface",
        { ContainingType.TypeKind: not (TypeKind.Class or TypeKind.Struct) } => "is an extension member or a delegate",
        { ContainingType: { IsGenericType: true } owner } when References.MayBeComponent(owner, compilation, cancellation) => "is generic",
        { IsAsync: true } when !method.ReturnType.IsTask() || method is { IsStatic: false, ContainingType.IsValueType: true } => "is async",
        { IsAbstract: true } or { IsExtern: true } or { IsVararg: true } => "has no ordinary body",
        { RefKind: not RefKind.None } => "returns a reference",
        _ when method.ContainingType.HasStaticConstructor() => "belongs to a type with a static constructor",
        _ => null,
    };

    /// <summary>Whether another method may run in place of the one that a call names.</summary>
    public bool MayBeIntercepted(SyntaxNode call)
    {
        var features = call.SyntaxTree.Options.Features;
        if (call is not InvocationExpressionSyntax invocation ||
            !features.TryGetValue("InterceptorsNamespaces", out string? namespaces))
            return false;

        // What other generators emit cannot be seen from here. Those that the SDK enables intercept calls of its own libraries only.
        bool allowsOthers = namespaces.Split(';').Select(name => name.Trim())
            .Any(name => name.Length > 0 && !name.StartsWith("Microsoft.", StringComparison.Ordinal));
        return allowsOthers || bodies.ModelOf(call).GetInterceptorMethod(invocation, cancellation) is not null;
    }

    /// <summary>Whether the compiler leaves out this call of a <c>[Conditional]</c> method.</summary>
    public static bool IsOmitted(IMethodSymbol method, SyntaxTree file)
    {
        var conditions = method.SelfAndOverridden().SelectMany(level => level.GetAttributes())
            .Where(attribute => attribute.Is("System.Diagnostics.ConditionalAttribute"))
            .Select(attribute => attribute.ConstructorArguments.FirstOrDefault().Value).ToList();
        return conditions.Count > 0 && !conditions.Exists(condition => condition is string name && IsDefined(name, file));
    }

    // A #define or #undef can stand only before the first token of a file.
    static bool IsDefined(string symbol, SyntaxTree file)
    {
        bool isDefined = file.Options.PreprocessorSymbolNames.Contains(symbol);
        foreach (var trivia in file.GetRoot().GetLeadingTrivia())
        {
            isDefined = trivia.GetStructure() switch
            {
                DefineDirectiveTriviaSyntax { IsActive: true } define when define.Name.ValueText == symbol => true,
                UndefDirectiveTriviaSyntax { IsActive: true } undefine when undefine.Name.ValueText == symbol => false,
                _ => isDefined,
            };
        }

        return isDefined;
    }
}
