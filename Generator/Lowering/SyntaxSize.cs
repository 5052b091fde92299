using Microsoft.CodeAnalysis;

namespace PiisDsl.Generator.Lowering;

/// <summary>Bounds the time and the stack that one pass over some code takes.</summary>
internal readonly record struct SyntaxSize(int Nodes, int Depth)
{
    /// <summary>Measures without recursion, so that it is safe on syntax of any depth.</summary>
    public static SyntaxSize Of(SyntaxNode root)
    {
        int nodes = 0, depth = 0;
        for (List<SyntaxNode> level = [root]; level.Count > 0; depth++)
        {
            var next = new List<SyntaxNode>();
            foreach (var node in level)
                next.AddRange(node.ChildNodes());
            nodes += level.Count;
            level = next;
        }

        return new SyntaxSize(nodes, depth);
    }
}
