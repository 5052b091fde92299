using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Analyzers;
using PiisDsl.Generator.Reading;

namespace PiisDsl.CodeFixes;

/// <summary>Bounds a queue by the smallest capacity at which the order of its items matters.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class CapacityFixProvider : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Catalogue.UnsupportedState.Id];

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var cancellation = context.CancellationToken;
        if (await context.Document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
            return;
        var root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        var named = root.FindToken(context.Span.Start).Parent!;
        if (model.GetDeclaredSymbol(named, cancellation) is not { } member
            || member.ValueType()?.IsQueue() != true
            || member.HasAttribute(Attributes.Capacity))
        {
            return;
        }

        var declaration = named.FirstAncestorOrSelf<SyntaxNode>(node => node is ParameterSyntax or MemberDeclarationSyntax)!;
        bool isImported = model.LookupNamespacesAndTypes(declaration.SpanStart, name: "CapacityAttribute") is [var found]
            && found.DottedName() == Attributes.Capacity;
        string attribute = isImported ? "[Capacity(2)]" : "[PiisDsl.Capacity(2)]";
        int position = declaration.ChildNodesAndTokens().First(child => child.AsNode() is not AttributeListSyntax).SpanStart;
        var text = await context.Document.GetTextAsync(cancellation).ConfigureAwait(false);
        var change = new TextChange(new TextSpan(position, 0), attribute + " ");
        var mended = Task.FromResult(context.Document.WithText(text.WithChanges(change)));
        context.RegisterCodeFix(CodeAction.Create($"Add {attribute}", _ => mended, "Add [Capacity]"), context.Diagnostics);
    }
}
