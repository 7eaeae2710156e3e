#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

internal enum PieceKind
{
    Text,
    Value,
    Role,

    /// <summary>A role that a value has chosen.</summary>
    ValueRole,
    Messages,
    Media,
    Section,

    /// <summary>Starts a tool call's arguments, or its result.</summary>
    Tool,

    /// <summary>What follows comes from the named include, or from the prompt's own file if there is no name.</summary>
    Origin,

    /// <summary>Earlier messages for a Dotprompt template that does not say where they go.</summary>
    UnplacedHistory,

    /// <summary>What follows may differ from call to call.</summary>
    PerCall,
}

/// <summary>One thing that a template wrote: a slice of a string, or a mark with its payload.</summary>
internal readonly struct Piece(PieceKind kind, object? payload, int start, int length, int joinedBefore = 0)
{
    public readonly object? Payload = payload;
    public readonly int Start = start;
    public readonly int Length = length;

    /// <summary>How many characters of the writer's buffer come between the piece before and this one.</summary>
    public readonly int JoinedBefore = joinedBefore;
    public readonly PieceKind Kind = kind;
}
