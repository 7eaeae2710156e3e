namespace PromptGen.Calls;

/// <summary>Who gives a prompt its inputs.</summary>
internal enum Caller
{
    Program,

    /// <summary>A web client or a model. It may speak as the user or the assistant, and never for the application.</summary>
    Outsider,
}
