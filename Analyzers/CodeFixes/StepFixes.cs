using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Analyzers;
using PiisDsl.Generator.Reading;

namespace PiisDsl.CodeFixes;

/// <summary>Puts the methods of <c>Step</c> in place of delays and random numbers. Null means that a fix does not apply.</summary>
/// <param name="node">The one that the diagnostic covers.</param>
internal sealed class StepFixes(SyntaxNode node, SemanticModel model, CancellationToken cancellation)
{
    const int MostOutcomes = 256;
    const string Delay = "System.Threading.Tasks.Task.Delay";

    string Step => model.LookupNamespacesAndTypes(node.SpanStart, name: "Step") is [{ ContainingNamespace.Name: "PiisDsl" }]
        ? "Step"
        : "PiisDsl.Step";

    /// <summary>Anything can happen during a delay, and nothing need. A token is looked at when it ends.</summary>
    public SourceFix? ForDelay()
    {
        if (NameOfMethodAt(node) == "System.Threading.Thread.Sleep" && MayAwait(node))
            return new SourceFix("Use Step.Next()", new TextChange(node.Span, $"await {Step}.Next()"));
        if (node.FirstAncestorOrSelf<AwaitExpressionSyntax>() is not { } wait || NameOfMethodAt(wait.Expression) != Delay)
            return null;

        var arguments = ((InvocationExpressionSyntax)wait.Expression).ArgumentList.Arguments;
        var token = arguments.Select(argument => argument.Expression).FirstOrDefault(IsToken);
        if (token is null)
            return new SourceFix("Use Step.Next()", new TextChange(wait.Expression.Span, $"{Step}.Next()"));
        if (wait.Parent is not ExpressionStatementSyntax statement)
            return null;

        bool isNullable = model.GetSymbolInfo(token, cancellation).Symbol?.ValueType()?.NullableAnnotation == NullableAnnotation.Annotated;
        string next = $"await {Step}.Next();", check = $"{token}{(isNullable ? "?" : "")}.ThrowIfCancellationRequested();";
        string both = statement.Parent is BlockSyntax ? $"{next}{BreakBefore(statement)}{check}" : $"{{ {next} {check} }}";
        return new SourceFix("Use Step.Next()", new TextChange(statement.Span, both));
    }

    /// <summary>The checker schedules every continuation itself, so all such calls in the type go.</summary>
    public SourceFix? ForConfigureAwait()
    {
        var spans = node.FirstAncestorOrSelf<AwaitExpressionSyntax>() is { } wait && ConfigurationOf(wait) is not null
            ? wait.FirstAncestorOrSelf<TypeDeclarationSyntax>()!.DescendantNodes().OfType<AwaitExpressionSyntax>().Select(ConfigurationOf)
            : [];
        return spans.OfType<TextSpan>().OrderBy(span => span).ToList() is [_, ..] all
            ? new SourceFix("Remove ConfigureAwait", [.. all.Select(span => new TextChange(span, ""))])
            : null;

        static TextSpan? ConfigurationOf(AwaitExpressionSyntax wait) => wait.Expression is InvocationExpressionSyntax
        {
            Expression: MemberAccessExpressionSyntax { Name.Identifier.Text: "ConfigureAwait", Expression: var task },
            ArgumentList.Arguments: [{ Expression: LiteralExpressionSyntax }],
        } call
            ? TextSpan.FromBounds(task.Span.End, call.Span.End)
            : null;
    }

    public SourceFix? ForDelayWithModel() =>
        model.GetTypeInfo(node, cancellation).Type?.Name == Primitives.Token ? ForConfigureAwait() ?? ForDelay() : null;

    /// <summary>Replaces every random number in the type, and removes the fields that have given them.</summary>
    public SourceFix? ForRandom()
    {
        if (node.FirstAncestorOrSelf<TypeDeclarationSyntax>() is not { } type || !node.DescendantNodesAndSelf().Any(IsRandom))
            return null;
        var draws = type.DescendantNodes().Where(call => CallAt(call)?.Instance is { } source && IsRandom(source.Syntax));
        var choices = draws.Select(ChoiceFor).ToList();
        if (choices.Count == 0 || choices.Contains(null))
            return null;
        var fields = type.Members.OfType<FieldDeclarationSyntax>().Where(field => IsRandom(field.Declaration.Type));
        var changes = choices.OfType<TextChange>().Concat(fields.Select(field => new TextChange(field.FullSpan, "")));
        return new SourceFix("Use Step.Choose", [.. changes.OrderBy(change => change.Span)]);
    }

    static string BreakBefore(SyntaxNode statement) =>
        statement.GetFirstToken().GetPreviousToken().TrailingTrivia is [.., var end] && end.IsKind(SyntaxKind.EndOfLineTrivia)
            ? $"{end}{statement.GetLeadingTrivia().LastOrDefault(trivia => trivia.IsKind(SyntaxKind.WhitespaceTrivia))}"
            : " ";

    bool MayAwait(SyntaxNode place) =>
        model.GetEnclosingSymbol(place.SpanStart, cancellation) is IMethodSymbol { IsAsync: true }
        && !place.Ancestors().Any(outer => outer is LockStatementSyntax or CatchFilterClauseSyntax);

    bool IsToken(ExpressionSyntax argument) =>
        model.GetTypeInfo(argument, cancellation).Type?.Name is Primitives.RealToken or Primitives.Token;

    bool IsRandom(SyntaxNode part) =>
        (model.GetTypeInfo(part, cancellation).Type ?? model.GetDeclaredSymbol(part, cancellation)?.ValueType()) is INamedTypeSymbol type
        && type.DottedName() == "System.Random";

    // The call does not compile if it is given the model of a token.
    string? NameOfMethodAt(SyntaxNode call) => call is InvocationExpressionSyntax && model.GetSymbolInfo(call, cancellation) is var found
        ? (found.Symbol ?? found.CandidateSymbols.FirstOrDefault())?.DottedName()
        : null;

    IInvocationOperation? CallAt(SyntaxNode call) =>
        call is InvocationExpressionSyntax ? model.GetOperation(call, cancellation) as IInvocationOperation : null;

    TextChange? ChoiceFor(SyntaxNode draw)
    {
        var call = CallAt(draw)!;
        string between = $"{SourceFix.QualifierOf("Between", model, draw.SpanStart)}Between";
        var comparison = draw.Parent as BinaryExpressionSyntax;
        return (call.TargetMethod.Name, call.Arguments.Select(argument => argument.Value.ConstantValue.Value).ToList()) switch
        {
            _ when !MayAwait(draw) => null,
            ("NextDouble" or "NextSingle", _) when comparison?.OperatorToken.Text is "<" or "<=" or ">" or ">=" =>
                new TextChange(comparison.Span, $"await {Step}.Choose<bool>()"),
            ("Next", [int end and > 0]) => Number(0, end),
            ("Next", [int start, int end]) when start < end => Number(start, end),
            _ => null,
        };

        TextChange? Number(int start, int end) => (long)end - start > MostOutcomes ? null : new TextChange(
            draw.Span, FormattableString.Invariant($"await {Step}.Choose(([{between}({start}, {end - 1})] int _) => true)"));
    }
}
