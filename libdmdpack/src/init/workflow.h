/* A GitHub Actions workflow for the sign.yaml at the top of a repository. */
#ifndef DMD_INIT_WORKFLOW_H
#define DMD_INIT_WORKFLOW_H

extern const char dmd_workflow_text[];

#endif
