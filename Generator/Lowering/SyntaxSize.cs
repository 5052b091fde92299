using Microsoft.CodeAnalysis.CSharp;

namespace PiisDsl.Generator.Lowering;

/// <summary>Bounds the time and the stack that one pass over some code takes.</summary>
/// <param name="Depth">The deepest nesting, in which a whole chain is one level.</param>
/// <param name="Links">The most links of chains that lie on the way to any node.</param>
internal readonly record struct SyntaxSize(int Nodes, int Depth, int Links)
{
    /// <summary>Measures without recursion, so that it is safe on syntax of any depth.</summary>
    public static SyntaxSize Of(SyntaxNode root)
    {
        var size = new SyntaxSize(0, 0, 0);
        var pending = new Stack<(SyntaxNode Node, int Depth, int Links)>([(root, 1, 0)]);
        while (pending.Count > 0)
        {
            var (node, depth, links) = pending.Pop();
            size = new SyntaxSize(size.Nodes + 1, Math.Max(size.Depth, depth), Math.Max(size.Links, links));
            foreach (var child in node.ChildNodes())
            {
                var next = child is ElseClauseSyntax clause ? clause.Statement : child;
                pending.Push(IsLink(node, next) ? (next, depth, links + 1) : (next, depth + 1, links));
            }
        }

        return size;
    }

    static bool IsLink(SyntaxNode node, SyntaxNode next) => next.RawKind == node.RawKind && node switch
    {
        IfStatementSyntax choice => next == choice.Else?.Statement,
        ConditionalExpressionSyntax choice => next == choice.WhenFalse,
        _ => node.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression,
    };
}
