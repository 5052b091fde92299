using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using PiisDsl.Analyzers;
using PiisDsl.Generator.Reading;

namespace PiisDsl.CodeFixes;

/// <summary>Offers what takes the place of .NET's primitives, delays and random numbers in a model.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class OrdinaryCodeFixProvider : CodeFixProvider
{
    /// <summary>The compiler's error for <c>Task.Delay</c> with the model of a token.</summary>
    const string WrongArgument = "CS1503";

    static readonly string UnsupportedState = Catalogue.For(ModelProblemKind.UnsupportedState).Id;

    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
    [
        UnsupportedState, Catalogue.OutsideWorld.Id, Catalogue.OneAtomicStep.Id, WrongArgument,
        Catalogue.For(ModelProblemKind.BadAwait).Id, Catalogue.For(ModelProblemKind.NotLowerable).Id,
    ];

    // One fix of a primitive switches them all, and two of them cannot be merged.
    public override FixAllProvider? GetFixAllProvider() => null;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var (document, cancellation) = (context.Document, context.CancellationToken);
        if (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
            return;
        var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        var root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        var steps = new StepFixes(root.FindNode(context.Span, getInnermostNodeForTie: true), model, cancellation);
        var first = root.FindToken(context.Span.Start);
        foreach (var diagnostic in context.Diagnostics)
        {
            var fix = diagnostic.Id == WrongArgument
                ? steps.ForDelayWithModel()
                : steps.ForConfigureAwait() ?? steps.ForDelay() ?? steps.ForRandom();
            if (fix is not null)
                context.RegisterCodeFix(CodeAction.Create(fix.Title, _ => Task.FromResult(Changed(fix)), fix.Title), diagnostic);
            else if (diagnostic.Id == UnsupportedState && PrimitiveFix.For(document, first, model, cancellation) is { } action)
                context.RegisterCodeFix(action, diagnostic);
        }

        Document Changed(SourceFix fix) => document.WithText(text.WithChanges(fix.Changes));
    }
}
