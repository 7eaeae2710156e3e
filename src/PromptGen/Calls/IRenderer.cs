using PromptGen.Messages;

namespace PromptGen.Calls;

/// <summary>Gives a prompt's text and messages in place of its own template.</summary>
internal interface IRenderer
{
    string Render(Prompt prompt);

    Conversation ToConversation(Prompt prompt);
}
