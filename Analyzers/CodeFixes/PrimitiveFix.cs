using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Generator.Reading;

namespace PiisDsl.CodeFixes;

/// <summary>Adds models of .NET's primitives to a project, and puts them into its templates, environments and all that they use.</summary>
internal sealed class PrimitiveFix(Document origin, Compilation compilation, CancellationToken cancellation)
{
    const string SampleNamespace = "namespace PiisDsl.Samples.Primitives;";

    /// <summary>The namespace of each model that is used.</summary>
    readonly Dictionary<string, INamespaceSymbol> homes = [];

    /// <summary>The default token becomes null, so then any parameter for a token may be.</summary>
    bool hasDefaultTokens;

    /// <param name="token">The name of a member that cannot be state.</param>
    public static CodeAction? For(Document document, SyntaxToken token, SemanticModel model, CancellationToken cancellation)
    {
        var member = model.GetDeclaredSymbol(token.Parent!, cancellation);
        return member?.ValueType() is { } type
            && SelfAndUsed(type, model.Compilation, StoredTypes).Any(part => Primitives.FileOf(part) is not null)
            ? CodeAction.Create(
                "Use models of .NET's primitives",
                later => Task.FromResult(new PrimitiveFix(document, model.Compilation, later).Apply(member.ContainingNamespace)),
                nameof(PrimitiveFix))
            : null;
    }

    static IEnumerable<ITypeSymbol> StoredTypes(INamedTypeSymbol type) => type.StoredFields().Select(field => field.Type);

    /// <summary>A type, those that it uses, and so on within the project.</summary>
    static HashSet<ITypeSymbol> SelfAndUsed(
        ITypeSymbol root, Compilation compilation, Func<INamedTypeSymbol, IEnumerable<ITypeSymbol>> usedBy)
    {
        var found = new HashSet<ITypeSymbol>(SymbolEqualityComparer.Default);
        Visit(root);
        return found;

        void Visit(ITypeSymbol type)
        {
            var named = type as INamedTypeSymbol;
            var parts = named?.TypeArguments.ToList() ?? (type is IArrayTypeSymbol array ? [array.ElementType] : []);
            if (found.Add(type.OriginalDefinition) && named?.IsDeclaredIn(compilation) == true)
                parts.AddRange(named.SelfAndBases().Concat(usedBy(named.OriginalDefinition)));
            parts.ForEach(Visit);
        }
    }

    static string SourceOf(string file, INamespaceSymbol home)
    {
        using var reader = new StreamReader(typeof(PrimitiveFix).Assembly.GetManifestResourceStream($"{file}.cs")!);
        string header = home.IsGlobalNamespace ? "" : $"\n\nnamespace {home.ToDisplayString()};";
        return "#nullable enable\n" + reader.ReadToEnd().Replace($"\n\n{SampleNamespace}", $"\nusing PiisDsl;{header}");
    }

    Solution Apply(INamespaceSymbol home)
    {
        var declarations = compilation.DeclaredTypes(cancellation).Where(type => type.Role() != TypeRole.None)
            .SelectMany(type => SelfAndUsed(type, compilation, NamedTypes)).SelectMany(DeclarationsOf).Distinct().ToList();
        hasDefaultTokens = declarations.SelectMany(part => part.DescendantNodes()).OfType<ParameterSyntax>()
            .Any(parameter => parameter is { Default: not null, Type: { } type } && type.GetLastToken().Text == Primitives.RealToken);
        var solution = origin.Project.Solution;
        foreach (var file in declarations.GroupBy(part => part.SyntaxTree))
        {
            var model = compilation.GetSemanticModel(file.Key);
            var text = file.Key.GetText(cancellation);
            var nodes = file.SelectMany(part => part.DescendantNodes()).Distinct();
            var changes = nodes.SelectMany(node => Switch(node, model, home)).OrderBy(change => change.Span).ToList();
            solution = solution.WithDocumentText(origin.Project.GetDocumentId(file.Key)!, text.WithChanges(changes));
        }

        HomeOf(Primitives.Cancellation, home);
        foreach (string file in homes.Keys.Where(file => Declared(file) is null))
        {
            string? path = origin.FilePath is { } beside ? Path.Combine(Path.GetDirectoryName(beside)!, $"{file}.cs") : null;
            solution = solution.AddDocument(
                DocumentId.CreateNewId(origin.Project.Id), $"{file}.cs", SourceOf(file, homes[file]), origin.Folders, path);
        }

        return solution;
    }

    /// <summary>Its parts in the project's own files.</summary>
    IEnumerable<SyntaxNode> DeclarationsOf(ITypeSymbol type) => type.DeclaringSyntaxReferences
        .Where(part => origin.Project.GetDocument(part.SyntaxTree) is not (null or SourceGeneratedDocument))
        .Select(part => part.GetSyntax(cancellation));

    IEnumerable<ITypeSymbol> NamedTypes(INamedTypeSymbol type) => DeclarationsOf(type).SelectMany(part =>
    {
        var model = compilation.GetSemanticModel(part.SyntaxTree);
        return part.DescendantNodes().OfType<SimpleNameSyntax>().Select(name => model.GetSymbolInfo(name, cancellation).Symbol)
            .OfType<ITypeSymbol>();
    });

    ISymbol? Declared(string file) => compilation.GetSymbolsWithName(file, SymbolFilter.Type, cancellation).FirstOrDefault();

    // All models use that of cancellation, so they go where that is.
    INamespaceSymbol HomeOf(string file, INamespaceSymbol proposed) =>
        homes[file] = (Declared(file) ?? Declared(Primitives.Cancellation))?.ContainingNamespace ?? proposed;

    /// <summary>The channel in a call of <c>ReadAllAsync</c>.</summary>
    ExpressionSyntax? ReaderOf(InvocationExpressionSyntax call, SemanticModel model) =>
        model.GetSymbolInfo(call, cancellation).Symbol?.DottedName() == "System.Threading.Channels.ChannelReader.ReadAllAsync"
            ? (call.Expression as MemberAccessExpressionSyntax)?.Expression
            : null;

    IEnumerable<TextChange> Switch(SyntaxNode node, SemanticModel model, INamespaceSymbol proposed)
    {
        var symbol = node is SimpleNameSyntax { IsVar: false } ? model.GetSymbolInfo(node, cancellation).Symbol : null;
        if (symbol is ITypeSymbol type && Primitives.FileOf(type) is { } file)
        {
            var name = ((SimpleNameSyntax)node).Identifier;
            var whole = (node.Parent as QualifiedNameSyntax)?.Right == node || (node.Parent as MemberAccessExpressionSyntax)?.Name == node
                ? node.Parent!
                : node;
            var home = HomeOf(file, proposed);
            bool isInScope = home.IsGlobalNamespace || $"{model.GetEnclosingSymbol(node.SpanStart, cancellation)?.DottedName()}."
                .StartsWith($"{home.DottedName()}.", StringComparison.Ordinal);
            string text = (isInScope ? "" : $"{home.ToDisplayString()}.") + Primitives.ModelOf(type);
            bool isNullable = hasDefaultTokens && type.Name == Primitives.RealToken && whole.Parent is ParameterSyntax;
            yield return new TextChange(TextSpan.FromBounds(whole.SpanStart, name.Span.End), isNullable ? $"{text}?" : text);
        }
        else if (node is ForEachStatementSyntax { Expression: InvocationExpressionSyntax call } loop && ReaderOf(call, model) is { } reader)
        {
            // In a model nobody moves between the two calls.
            string read = $" && {reader}.TryRead(out {loop.Type} {loop.Identifier})";
            yield return new TextChange(TextSpan.FromBounds(loop.SpanStart, call.SpanStart), "while (await ");
            yield return new TextChange(TextSpan.FromBounds(reader.Span.End, call.ArgumentList.SpanStart), ".WaitToReadAsync");
            yield return new TextChange(new TextSpan(call.Span.End, 0), read);
        }
        else if (hasDefaultTokens && symbol is IParameterSymbol { Type.Name: Primitives.RealToken }
            && node.Parent is MemberAccessExpressionSyntax access)
        {
            yield return new TextChange(
                access.Span, access.Parent is InvocationExpressionSyntax ? $"{node}?.{access.Name}" : $"({node}?.{access.Name} == true)");
        }
    }
}
