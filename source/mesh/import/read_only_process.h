#ifndef polariton_mesh_import_read_only_process_h
#define polariton_mesh_import_read_only_process_h



namespace polariton::meshing
{
  /**
   * From now on, let this process and its children open no file for writing,
   * and remove or rename none. Return false if the system cannot do that.
   * There is no way back, so call this only under run_in_child_process().
   */
  bool
  forbid_writing_files();
} // namespace polariton::meshing

#endif
